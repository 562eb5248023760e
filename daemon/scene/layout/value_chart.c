#include "scene/layout/value_chart.h"

#include "widgets/types.h"

#include <math.h>

/* A plot has its range beside it if it is this large. The margin is fixed, so nothing moves. */
#define MIN_LABELLED_CELLS 20
#define MIN_LABELLED_ROWS 3
#define RANGE_CELLS 4

bool value_chart_has_range(const struct value *value)
{
	return value->was_percentage || value->options->max.is_given;
}

enum chart value_chart_kind(const struct metrics *metrics, const struct value *value)
{
	if (value->options->graph)
		return CHART_PLOT;
	if (value->options->trend && metrics->graphic)
		return CHART_TREND;
	return value_chart_has_range(value) ? CHART_BAR : CHART_NONE;
}

/* An end of the range with no unit is in the unit of the text. */
static double end_of_range(const struct bound *bound, const struct value *value, double otherwise)
{
	const struct quantity *text = &value->reading.quantity, *end = &bound->quantity;
	double level = bound_as_level(bound, &value->reading);

	if (!bound->is_given)
		return otherwise;
	if (!isnan(level))
		return level;
	return end->number * (end->is_size ? end->factor : text->is_size ? text->factor : 1);
}

struct range value_chart_range(const struct value *value)
{
	bool is_percentage = value->was_percentage;

	return (struct range){ end_of_range(&value->options->min, value, is_percentage ? 0 : NAN),
			       end_of_range(&value->options->max, value,
					    is_percentage ? 100 : NAN) };
}

struct fill value_chart_fill(const struct value *value)
{
	struct range range = value_chart_range(value);
	double level = value_level(value);

	if (isnan(range.min))
		range.min = 0;
	return (struct fill){ range_origin(range),
			      isnan(level) ? range_origin(range) : range_fraction(range, level) };
}

void value_chart_levels(const struct value *value, nanos now, int count, double *levels, nanos *due)
{
	nanos moves_at = series_columns(value->series, now, count, levels);

	/* A trend's sender reports often enough to move it, which saves a wake-up. */
	if (value->options->graph)
		*due = earlier(*due, moves_at);
}

static struct drawable *new_bar(const struct value *value, struct rectangle cells)
{
	struct fill fill = value_chart_fill(value);

	return slim_bar_new(cells, fill.origin, fill.level);
}

static struct drawable *new_plot(const struct metrics *metrics, const struct value *value,
				 struct rectangle cells, nanos now, nanos *due)
{
	struct plot_shape shape = { cells };
	bool has_labels = metrics->graphic && value->options->graph &&
			  cells.width >= MIN_LABELLED_CELLS && cells.height >= MIN_LABELLED_ROWS;
	double columns[SERIES_SLOTS];
	uint32_t levels[SERIES_SLOTS];

	shape.cells.width -= has_labels ? RANGE_CELLS : 0;
	int count = min_int(SERIES_SLOTS, plot_columns(shape.cells.width, has_labels,
						       metrics->graphic ? metrics->cell_width : 0));

	value_chart_levels(value, now, count, columns, due);
	struct range range = range_for_levels(value_chart_range(value), columns, count);

	if (has_labels && gauge_label_range(&shape, range) > RANGE_CELLS) {
		*shape.top_label = ' ';
		shape.top_label[1] = *shape.bottom_label = '\0';
	}
	shape.origin = (uint32_t)(range_origin(range) * MAX_GRAPH_LEVEL);
	for (int i = 0; i < count; i++)
		levels[i] =
			isnan(columns[i])
				? NO_GRAPH_LEVEL
				: (uint32_t)(range_fraction(range, columns[i]) * MAX_GRAPH_LEVEL);
	return plot_new(&shape, levels, count);
}

struct drawable *value_chart_new(const struct metrics *metrics, const struct value *value,
				 struct rectangle cells, nanos now, nanos *due)
{
	enum chart kind = value_chart_kind(metrics, value);

	if (kind == CHART_BAR ||
	    (kind == CHART_TREND && cells.height == 1 && value_chart_has_range(value)))
		return new_bar(value, cells);
	return new_plot(metrics, value, cells, now, due);
}
