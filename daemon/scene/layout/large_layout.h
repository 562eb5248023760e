/* Lays text out in dots for a graphic display, as large as it fits or at a given size. */
#ifndef SCENE_LAYOUT_LARGE_LAYOUT_H
#define SCENE_LAYOUT_LARGE_LAYOUT_H

#include "render/tab_stops.h"
#include "scene/layout/metrics.h"
#include "scene/layout/row_ends.h"

struct large_request {
	const struct metrics *metrics;
	const struct tab_stops *stops;
	const char *text;
	int first_row, rows; /* that it covers */
	/* This is reduced if a line would not fit. 0 means the largest that fits one sheet. */
	int size;
	bool is_flush_left; /* and at the top, instead of centred */
	bool has_heading;   /* the first line is inverted */
	const char *place;  /* goes at the end of a heading; may be empty */
};

/*
 * Returns a new reference to the drawable, sets *ticks to the time that it takes to read, and notes
 * in ends how far it reaches. Text without a size that fits no sheet is left to the caller, with
 * NULL, unless it has a heading.
 */
struct drawable *large_layout(const struct large_request *request, int *ticks,
			      struct row_ends *ends);

#endif
