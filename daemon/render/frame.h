/* One display's picture as cells. Nothing here knows a controller. */
#ifndef RENDER_FRAME_H
#define RENDER_FRAME_H

#include "render/dots.h"
#include "util/base.h"

/* What a cell is for. When a controller runs out of glyphs, the last of these degrades first. */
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

struct cell {
	dots picture;  /* if drawn */
	uint32_t code; /* the character; for a drawn cell, the nearest thing in text */
	uint8_t role;
	bool drawn;
	char plain;   /* stands in for an icon; 0 leaves the choice to the panel */
	uint8_t byte; /* if the cell was given as a BYTE_CODE(), that byte, and else 0 */
};

struct frame {
	int columns, rows, cell_width;
	bool graphic;	 /* any dot can be set, and cells have no gaps */
	bool plain_text; /* there are no dots, so bars and digits are made of ASCII */
	bool backlight;
	/* The most glyphs that these widgets could need as their values change. */
	int claims[ROLE_COUNT];
	uint32_t owner;		    /* stands for the widget that is being drawn */
	uint32_t owners[MAX_CELLS]; /* which of those drew each cell, or 0 */
	struct cell cells[MAX_CELLS];
};

void frame_clear(struct frame *frame);

/* Makes a blank frame for the same display as another. */
void frame_start_like(struct frame *frame, const struct frame *other);

/* Coordinates start at 1. Outside the frame, frame_cell() gives NULL and nothing is drawn. */
struct cell *frame_cell(struct frame *frame, int x, int y);
void frame_put(struct frame *frame, int x, int y, struct cell cell);
void frame_put_text(struct frame *frame, int x, int y, const uint32_t *codes, int length);
void frame_put_char(struct frame *frame, int x, int y, char ascii);
void frame_put_block(struct frame *frame, int x, int y);
void frame_put_dots(struct frame *frame, int x, int y, dots picture, enum role role);

/* Bars of a length in dots, growing right or up. Cells beyond their ends are left alone. */
void frame_put_hbar(struct frame *frame, int x, int y, int length);
void frame_put_vbar(struct frame *frame, int x, int y, int length);

/* A cell's dots, from the font unless it is drawn. */
dots frame_cell_dots(const struct frame *frame, const struct cell *cell);

#endif
