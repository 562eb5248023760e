/* What kind of panel it is, and the picture that it is to show. */
#ifndef PANEL_SPEC_H
#define PANEL_SPEC_H

#include "render/dots.h"
#include "util/base.h"

enum controller_kind { CONTROLLER_HD44780, CONTROLLER_T6963 };

struct panel_spec {
	enum controller_kind controller;
	int columns, rows, cell_width;
	int busy_flag;
	bool plain_text; /* Driver=text: no controller, but frames of text on a stream */

	/* HD44780 only. */
	int top_rows;		    /* on the first controller; any others are on a second */
	int extended, line_address; /* the KS0073's four-line mode, and its row spacing */
	int linear_row;		    /* a 16x1 that is not wired as 8x2 */
};

/* One cell: a character of the controller's ROM, or dots to be loaded into its RAM. */
struct tile {
	dots picture; /* for a ROM character, our font's likeness of it */
	int rom;      /* its code, or TILE_DRAWN; with plain_text, a character or BYTE_CODE() */
};

#define TILE_DRAWN (-1)

/* Within what the controller can show at once. */
struct picture {
	bool backlight;
	struct tile tiles[MAX_CELLS];
};

/* Copies only the cells that the panel has. */
void picture_copy(struct picture *to, const struct picture *from, const struct panel_spec *spec);
bool picture_equal(const struct picture *a, const struct picture *b, const struct panel_spec *spec);

#endif
