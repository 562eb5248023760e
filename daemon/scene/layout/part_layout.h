/* Lays out one part of a message: its text, and the cells for its bar and its graph. */
#ifndef SCENE_LAYOUT_PART_LAYOUT_H
#define SCENE_LAYOUT_PART_LAYOUT_H

#include "render/tab_stops.h"
#include "scene/layout/metrics.h"
#include "scene/layout/row_ends.h"
#include "scene/messages/content.h"

/* What the parts of one message have in common. */
struct grid {
	const struct metrics *metrics;
	struct tab_stops stops;
	int corner;	/* cells at the end of the last row that small text and gauges leave free */
	int top_corner; /* the same for the first row, but only for a body of plain text */
	/* Of an alert among several, for a heading in large text. It may be empty. */
	const char *place;
	bool measures_first_sheet; /* text_ends leaves out the later ones */
};

struct part_request {
	const struct content *part;
	int row;	 /* from 1, or 0 for the body */
	bool is_alone;	 /* it is the body, and no row covers it */
	bool is_heading; /* it has an alert's first line */
};

struct part_layout {
	struct drawable *text; /* a new reference, or NULL */
	int ticks_to_read;
	bool has_place;		     /* the text includes the grid's place */
	struct rectangle bar, graph; /* in cells; they count only if the part has such a gauge */
	int blank_from_row;	     /* the first below its text */
	struct rectangle covered;    /* the cells that its text blanks */
	struct row_ends text_ends;   /* on all its sheets, and wherever it has scrolled to */
};

struct part_layout part_lay_out(const struct grid *grid, const struct part_request *request);

#endif
