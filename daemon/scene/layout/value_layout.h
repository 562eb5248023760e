/* Makes the drawables of one value, for the place that the plan has given it. */
#ifndef SCENE_LAYOUT_VALUE_LAYOUT_H
#define SCENE_LAYOUT_VALUE_LAYOUT_H

#include "scene/layout/label.h"
#include "scene/layout/placement.h"
#include "scene/pages/value.h"
#include "widgets/widget.h"

struct value_request {
	const struct metrics *metrics;
	const struct time_source *time;
	const struct value *value;
	const struct placement *placement;
	const struct label *labels; /* of the whole page */
	int count, index;
};

enum value_part { PART_LABEL, PART_TEXT, PART_SECOND_LINE, PART_CHART, PART_MARK, PART_COUNT };

/*
 * Sets each part to a new reference, or to NULL. The mark has to be drawn after the other parts of
 * all values. Returns when they change by themselves, or NEVER.
 */
nanos value_lay_out(const struct value_request *request, struct drawable *parts[PART_COUNT]);

/* Returns the ticks that its text takes to scroll to its end, or 0. */
int value_ticks_to_read(const struct value_request *request);

/* Returns a new reference to one line of text from the left of these cells, or one that scrolls. */
struct drawable *line_of_text_new(const struct metrics *metrics, struct rectangle cells,
				  const uint32_t *codes, int length);

#endif
