/* Makes the bar or the plot of a value. */
#ifndef SCENE_LAYOUT_VALUE_CHART_H
#define SCENE_LAYOUT_VALUE_CHART_H

#include "scene/layout/gauge.h"
#include "scene/layout/placement.h"
#include "scene/pages/value.h"

/* Returns the chart that the value would have on this display, given the room. */
enum chart value_chart_kind(const struct metrics *metrics, const struct value *value);

bool value_chart_has_range(const struct value *value);

/* An end that was not given is NAN. */
struct range value_chart_range(const struct value *value);

/* For a value that has a range. */
struct fill value_chart_fill(const struct value *value);

/* Writes so many levels of its plot, the oldest first. Lowers *due to when that moves on. */
void value_chart_levels(const struct value *value, nanos now, int count, double *levels,
			nanos *due);

/* Returns a new reference to one that fills these cells. Lowers *due to when a plot moves on. */
struct drawable *value_chart_new(const struct metrics *metrics, const struct value *value,
				 struct rectangle cells, nanos now, nanos *due);

#endif
