/* Makes the bar or the plot of a value. */
#ifndef SCENE_LAYOUT_VALUE_CHART_H
#define SCENE_LAYOUT_VALUE_CHART_H

#include "scene/layout/placement.h"
#include "scene/pages/value.h"

/* Returns the chart that the value would have on this display, given the room. */
enum chart value_chart_kind(const struct metrics *metrics, const struct value *value);

/* Returns a new reference to one that fills these cells. Lowers *due to when a plot moves on. */
struct drawable *value_chart_new(const struct metrics *metrics, const struct value *value,
				 struct rectangle cells, nanos now, nanos *due);

#endif
