#include "scene/layout/gauge.h"

#include "widgets/dot_widgets.h"
#include "widgets/types.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Returns where value lies in the range, from 0 to 1. */
static double fraction_of(double value, double min, double max)
{
	if (value <= min)
		return 0;
	return value >= max ? 1 : (value - min) / (max - min);
}

/*
 * Where the range was not given, it runs from 0 to the sample that is furthest from it. Samples
 * that would then all be within a dot of each other, such as air pressures, get a range of their
 * own.
 */
static void graph_range(const struct content *part, const double *samples, int count, double *min,
			double *max)
{
	double low = count ? samples[0] : 0, high = low;

	for (int i = 1; i < count; i++) {
		low = samples[i] < low ? samples[i] : low;
		high = samples[i] > high ? samples[i] : high;
	}
	double bottom = low < 0 ? low : 0, top = high > 0 ? high : 0;
	bool looks_flat = high > low && (high - low) * CELL_HEIGHT < top - bottom;

	*min = looks_flat ? low : bottom;
	*max = looks_flat ? high : top;
	if (!isnan(part->min))
		*min = part->min;
	if (!isnan(part->max))
		*max = part->max;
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

/* Returns the cells that the labels take. They get more digits if they would be the same. */
static int label_range(struct plot_shape *shape, double min, double max)
{
	for (int digits = 3; digits <= 6; digits++) {
		format_briefly(max, digits, shape->top_label);
		format_briefly(min, digits, shape->bottom_label);
		if (min >= max || strcmp(shape->top_label, shape->bottom_label) != 0)
			break;
	}
	return max_int((int)strlen(shape->top_label), (int)strlen(shape->bottom_label));
}

/* Returns how many of the latest samples fit, and sets their range. */
static int visible_samples(const struct metrics *metrics, const struct content *part, int cells,
			   double *min, double *max)
{
	int count =
		min_int(part->sample_count, metrics->graphic ? cells * metrics->cell_width : cells);

	graph_range(part, part->samples + part->sample_count - count, count, min, max);
	return count;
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
	double min, max;
	int count = visible_samples(metrics, part, shape.cells.width, &min, &max);

	if (metrics->graphic && shape.cells.height > 1) {
		int margin = label_range(&shape, min, max);

		if (2 * margin > shape.cells.width) {
			margin = 0;
			*shape.top_label = *shape.bottom_label = '\0';
		}
		shape.cells.width -= margin;
		count = min_int(count, shape.cells.width * metrics->cell_width);
	}
	for (int i = 0; i < count; i++)
		levels[i] = (uint32_t)(fraction_of(part->samples[part->sample_count - count + i],
						   min, max) *
				       MAX_GRAPH_LEVEL);
	measure_plot(metrics, &shape, levels, count, ends);
	return plot_new(&shape, levels, count);
}

struct drawable *gauge_new_bar(const struct metrics *metrics, const struct content *part,
			       struct rectangle cells, struct row_ends *ends)
{
	double min, max;

	if (isnan(part->bar))
		return NULL;
	content_bar_range(part, &min, &max);
	struct drawable *bar = bar_new(cells, fraction_of(part->bar, min, max));
	/* On a graphic display its track shows too. */
	int used = metrics->graphic ? cells.width : bar_filled_cells(bar, metrics->cell_width);

	if (used)
		row_ends_extend(ends, cells.y, cells.height, cells.x + used - 1);
	return bar;
}
