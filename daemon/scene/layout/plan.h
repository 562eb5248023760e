/*
 * Decides on which sheet and in which cells each value of a page goes. It tries every grid and
 * style that the display allows, and takes the one with the fewest sheets. Of those it takes the
 * one that cuts the least from labels, then the most regular, then that keeps the most charts, and
 * then the largest type.
 */
#ifndef SCENE_LAYOUT_PLAN_H
#define SCENE_LAYOUT_PLAN_H

#include "scene/layout/placement.h"

struct plan {
	/* The caller sets these, and the `needs` of each placement. */
	const struct metrics *metrics;
	int heading_length; /* or 0 */
	bool repeats_heading;
	int count;		      /* at least 1 */
	struct placement *placements; /* borrowed; one for each value */

	int sheets;
	int heading_scale;
};

void plan_make(struct plan *plan);

bool plan_has_heading(const struct plan *plan, int sheet);

#endif
