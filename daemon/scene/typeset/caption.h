/*
 * The text of a typeset screen, as plain rows of cells. It is not drawn. It is what a snapshot
 * gives as `rows`, so that a script or a screen reader can tell what the glass says.
 */
#ifndef SCENE_TYPESET_CAPTION_H
#define SCENE_TYPESET_CAPTION_H

#include "scene/typeset/composer.h"

struct caption {
	struct layout *layout;
	int entries;
	uint32_t codes[MAX_CELLS];
};

struct caption caption_begin(struct layout *layout);

/* Wraps a string into the rows. */
void caption_add_text(struct caption *caption, const char *bytes);

/* The same for a run. */
void caption_add_run(struct caption *caption, struct run text);

/* Replaces a row with one line. Rows count from 1. */
void caption_set_row(struct caption *caption, int row, struct run line);

/* Adds a label and a text, as one of `count`. They share rows if there are too many. */
void caption_add_entry(struct caption *caption, const char *label, const char *text, bool has_mark,
		       int count);

/* Puts ASCII at the end of the last row, or else of the first, if that is blank. */
void caption_add_corner(struct caption *caption, const char *marks);

/* Gives it to the layout. */
void caption_finish(const struct caption *caption);

#endif
