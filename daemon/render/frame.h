/*
 * One display's contents as a grid of cells, independent of any controller. A frame holds no
 * pointers and needs no freeing. The functions copy what they are given.
 */
#ifndef RENDER_FRAME_H
#define RENDER_FRAME_H

#include "render/dots.h"
#include "util/base.h"

/*
 * What a cell is used for, in order of priority. When a controller runs out of glyph slots, the
 * last roles are the first to be shown with substitutes.
 */
enum role {
	ROLE_BLOCK,
	ROLE_DIGIT,
	ROLE_HBAR,
	ROLE_ICON,
	ROLE_VBAR,
	ROLE_TEXT,
	ROLE_BITMAP,
	ROLE_HEART,
	ROLE_COUNT,
};

/* Which bar a cell is part of, for a display that draws bars itself. */
enum cell_bar { NO_BAR, HORIZONTAL_BAR, VERTICAL_BAR };

/* How serious a screen or a value is, for a display that has colours. */
enum tone { TONE_NORMAL, TONE_WARNING, TONE_CRITICAL, TONE_COUNT };

struct cell {
	dots picture;	   /* valid only if drawn is set */
	uint32_t code;	   /* the character; if drawn is set, the one most like the picture */
	uint8_t role;	   /* an enum role */
	bool drawn : 1;	   /* the cell shows picture instead of a character */
	bool may_move : 1; /* a message's text, which may shift into blanks to its right */
	uint8_t bar : 2;   /* an enum cell_bar */
	char plain;	   /* the ASCII fallback for an icon; 0 leaves the choice to the panel */
	uint8_t byte;	   /* if the cell was given as a BYTE_CODE(), that byte, and else 0 */
};

struct frame {
	int columns, rows, cell_width;
	bool graphic;		       /* any dot can be set, and cells have no gaps */
	bool plain_bars, plain_digits; /* these have to be made of ASCII */
	bool backlight;
	enum tone tone;
	/*
	 * For each role, the most glyphs that the widgets drawn could need as their values change.
	 */
	int glyphs_wanted[ROLE_COUNT];
	uint32_t owner; /* identifies the widget that is being drawn */
	/* The owner that drew each cell, or 0. frame_start_like() copies the fields above. */
	uint32_t owners[MAX_CELLS];
	struct cell cells[MAX_CELLS];
};

/*
 * Fills the frame with spaces, and resets glyphs_wanted and owners. columns and rows must be set.
 */
void frame_clear(struct frame *frame);

/* Initialises frame as a blank one with the same size and properties as other. */
void frame_start_like(struct frame *frame, const struct frame *other);

/* Returns a pointer into the frame, or NULL if (x, y) is outside it. Coordinates start at 1. */
struct cell *frame_cell(struct frame *frame, int x, int y);

/* These overwrite cells, starting at (x, y). Anything outside the frame is clipped. */
void frame_put(struct frame *frame, int x, int y, struct cell cell);
void frame_put_text(struct frame *frame, int x, int y, const uint32_t *codes, int length);
void frame_put_char(struct frame *frame, int x, int y, char ascii);
void frame_put_block(struct frame *frame, int x, int y);

/* Draws a picture. An empty one is stored as a space, and a full one as a block. */
void frame_put_dots(struct frame *frame, int x, int y, dots picture, enum role role);

/*
 * These draw a bar of length dots, which grows right or up from (x, y). Cells beyond its end are
 * left alone.
 */
void frame_put_hbar(struct frame *frame, int x, int y, int length);
void frame_put_vbar(struct frame *frame, int x, int y, int length);

/* Returns the cell's own picture if it has one, and otherwise that of its character in the font. */
dots frame_cell_dots(const struct frame *frame, const struct cell *cell);

#endif
