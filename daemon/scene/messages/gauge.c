#include "scene/messages/gauge.h"

#include "widgets/types.h"

#include <math.h>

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

/* The lowest level is drawn one dot high. */
static struct value *sparkline(const struct content *part, int x, int y, int width)
{
	int count = min_int(part->sample_count, width);
	const double *samples = part->samples + part->sample_count - count;
	const double one_dot = (double)MAX_GRAPH_LEVEL / CELL_HEIGHT;
	uint32_t levels[MAX_COLUMNS];
	double min, max;

	graph_range(part, samples, count, &min, &max);
	for (int i = 0; i < count; i++)
		levels[i] = (uint32_t)(one_dot + fraction_of(samples[i], min, max) *
							 (MAX_GRAPH_LEVEL - one_dot));
	return graph_new(x, y, width, 1, levels, count);
}

static struct value *bar(const struct content *part, int x, int y, int width_in_dots)
{
	const double rounding = 0.5 + 1e-9; /* a half rounds up, in spite of the division's error */
	double min, max;

	content_bar_range(part, &min, &max);
	return hbar_new(x, y,
			(int)(fraction_of(part->samples[0], min, max) * width_in_dots + rounding));
}

struct value *gauge_new(const struct screen_context *context, const struct content *part, int x,
			int y, int width)
{
	width = max_int(width, 0);
	if (part->gauge == GAUGE_BAR)
		return bar(part, x, y, width * context->cell_width);
	return part->gauge == GAUGE_GRAPH ? sparkline(part, x, y, width) : NULL;
}
