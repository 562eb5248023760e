#include "scene/layout/gauge.h"

#include "widgets/types.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

double range_fraction(struct range range, double level)
{
	if (level <= range.min)
		return 0;
	return level >= range.max ? 1 : (level - range.min) / (range.max - range.min);
}

double range_origin(struct range range)
{
	return range.max > 0 ? range_fraction(range, 0) : 0;
}

struct range range_for_levels(struct range given, const double *levels, int count)
{
	double low = INFINITY, high = -INFINITY;

	for (int i = 0; i < count; i++) {
		low = levels[i] < low ? levels[i] : low;
		high = levels[i] > high ? levels[i] : high;
	}
	struct range range = { low < 0 ? low : 0, high > 0 ? high : 0 };

	if (high > low && (high - low) * CELL_HEIGHT < range.max - range.min)
		range = (struct range){ low, high };
	return (struct range){ isnan(given.min) ? range.min : given.min,
			       isnan(given.max) ? range.max : given.max };
}

/* Writes a number in few characters, such as 1013 or 2.5M. */
static void format_briefly(double number, int digits, char label[PLOT_LABEL_SIZE])
{
	static const char *const prefixes[] = { "", "k", "M", "G", "T" };
	int prefix = 0;

	/* Four digits are no longer than the same number with a prefix. */
	while (prefix < COUNT(prefixes) - 1 && fabs(number) >= (prefix ? 1e3 : 9999.5)) {
		number /= 1e3;
		prefix++;
	}
	/* With too few digits for the rounded number, %g would give an exponent. */
	if (fabs(number) >= 999.5)
		digits = max_int(digits, 4);
	if (snprintf(label, PLOT_LABEL_SIZE, "%.*g%s", digits, number, prefixes[prefix]) >=
	    PLOT_LABEL_SIZE)
		*label = '\0';
}

/* The labels get more digits if they would be the same. */
int gauge_label_range(struct plot_shape *shape, struct range range)
{
	for (int digits = 3; digits <= 6; digits++) {
		format_briefly(range.max, digits, shape->top_label);
		format_briefly(range.min, digits, shape->bottom_label);
		if (range.min >= range.max || strcmp(shape->top_label, shape->bottom_label) != 0)
			break;
	}
	return max_int((int)strlen(shape->top_label), (int)strlen(shape->bottom_label));
}

/* Returns how many of the latest samples fit the shape, and sets their range. */
static int visible_samples(const struct metrics *metrics, const struct content *part,
			   const struct plot_shape *shape, struct range *range)
{
	int count = min_int(part->sample_count,
			    plot_columns(shape->cells.width, *shape->top_label,
					 metrics->graphic ? metrics->cell_width : 0));

	*range = range_for_levels((struct range){ part->min, part->max },
				  part->samples + part->sample_count - count, count);
	return count;
}

/*
 * The labels are of the samples that show, and how many those are depends on the labels' width. So
 * the margin grows until it holds them. It may take half of the cells.
 */
static void make_room_for_labels(const struct metrics *metrics, const struct content *part,
				 struct plot_shape *shape)
{
	int width = shape->cells.width;
	struct range range;

	for (int margin = 1; 2 * margin <= width; margin++) {
		shape->cells.width = width - margin;
		*shape->top_label = '0';
		visible_samples(metrics, part, shape, &range);
		if (gauge_label_range(shape, range) <= margin)
			return;
	}
	shape->cells.width = width;
	*shape->top_label = *shape->bottom_label = '\0';
}

/* On a graphic display a plot has an axis. Otherwise only its columns show. */
static void measure_plot(const struct metrics *metrics, const struct plot_shape *shape,
			 const uint32_t *levels, int count, struct row_ends *ends)
{
	struct rectangle cells = shape->cells;
	int right = cells.x + cells.width - 1, end_row = cells.y + cells.height;

	if (shape->blank_from_row)
		row_ends_blank(ends, (struct rectangle){ 1, shape->blank_from_row, metrics->columns,
							 end_row - shape->blank_from_row });
	if (metrics->graphic && cells.width) {
		row_ends_extend(ends, cells.y, cells.height, right);
		row_ends_extend(ends, cells.y, 1, right + (int)strlen(shape->top_label));
		row_ends_extend(ends, end_row - 1, 1, right + (int)strlen(shape->bottom_label));
		return;
	}
	for (int age = 0; age < count; age++) {
		int height = plot_height(levels[count - 1 - age], cells.height * CELL_HEIGHT);
		int rows = (height + CELL_HEIGHT - 1) / CELL_HEIGHT;

		row_ends_extend(ends, end_row - rows, rows, right - age);
	}
}

struct drawable *gauge_new_graph(const struct metrics *metrics, const struct content *part,
				 struct rectangle cells, int blank_from_row, struct row_ends *ends)
{
	if (part->gauge != GAUGE_GRAPH)
		return NULL;
	struct plot_shape shape = { cells, blank_from_row };
	uint32_t levels[MAX_SAMPLES];
	struct range range;

	if (metrics->graphic && shape.cells.height > 1)
		make_room_for_labels(metrics, part, &shape);
	int count = visible_samples(metrics, part, &shape, &range);
	const double *samples = part->samples + part->sample_count - count;

	for (int i = 0; i < count; i++)
		levels[i] = (uint32_t)(range_fraction(range, samples[i]) * MAX_GRAPH_LEVEL);
	measure_plot(metrics, &shape, levels, count, ends);
	return plot_new(&shape, levels, count);
}

struct drawable *gauge_new_bar(const struct metrics *metrics, const struct content *part,
			       struct rectangle cells, struct row_ends *ends)
{
	struct range range;

	if (isnan(part->bar))
		return NULL;
	content_bar_range(part, &range.min, &range.max);
	struct drawable *bar = bar_new(cells, range_fraction(range, part->bar));
	/* On a graphic display its track shows too. */
	int used = metrics->graphic ? cells.width : bar_filled_cells(bar, metrics->cell_width);

	if (used)
		row_ends_extend(ends, cells.y, cells.height, cells.x + used - 1);
	return bar;
}
