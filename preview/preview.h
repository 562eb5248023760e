/*
 * A model of how a panel looks: its dots, text, proportions and colours. The simulator, snapshots
 * and lcdctl all use it.
 */
#ifndef PREVIEW_PREVIEW_H
#define PREVIEW_PREVIEW_H

#include "preview/scaler.h"
#include "proto/bounds.h"

#include <stdbool.h>
#include <stdint.h>

/* A module's proportions, in hundredths of a millimetre, and its colours as 0xRRGGBB. */
struct appearance {
	const char *name; /* borrowed */
	int dot_width, dot_height;
	int pitch_x, pitch_y;
	int gap_x, gap_y;	  /* between cells, beyond the pitch */
	uint32_t lit, unlit, ink; /* the background with the backlight on and off, and a dot */
};

/* Common values for lit, unlit and ink, for use in initialisers. */
#define COLOURS_YELLOW_GREEN 0xb5d334, 0x6f7f4a, 0x18240f
#define COLOURS_REFLECTIVE 0xa9b79a, 0xa9b79a, 0x1b2430
#define COLOURS_WHITE_OLED 0x030406, 0x030406, 0xdff2ff
#define COLOURS_WHITE_EL 0xd6ecf0, 0x8c9a96, 0x16264a

/* Two-colour glass. The smaller part is the yellow one. */
#define INK_YELLOW 0xffd83c
#define INK_BLUE 0x55c8ff
#define GAP_DOTS 2

/* Mixes two colours. percent, from 0 to 100, is the proportion of the second. */
uint32_t colour_mix(uint32_t colour, uint32_t other, int percent);

/* Returns the largest difference in red, green or blue. */
int colour_distance(uint32_t a, uint32_t b);

/* From 0 to 255, by the usual weights of red, green and blue. */
int colour_brightness(uint32_t colour);

/* Writes a byte each of red, green and blue for count colours. */
void colours_to_bytes(const uint32_t *colours, int count, uint8_t *bytes);

/* Whether a dot is lighter than the background, as on an OLED. */
bool appearance_has_light_ink(const struct appearance *appearance);

#define DIMMED_PERCENT 40

/* Returns the colour of a dot that is `percent` of the way from the background to this ink. */
uint32_t appearance_shade(const struct appearance *appearance, bool backlight, uint32_t ink,
			  int percent);

/*
 * What a panel shows at one moment. The arrays hold the cells row by row. Nothing in it needs
 * freeing.
 */
struct preview {
	struct appearance appearance;
	int columns, rows, cell_width;
	bool graphic, backlight;
	int gap_row; /* two-colour glass has a gap below this row of cells; otherwise 0 */
	uint32_t text[MAX_CELLS];
	uint64_t dots[MAX_CELLS]; /* a byte for each row from the top, the rightmost dot in bit 0 */

	/* The size of a panel that is drawn in pixels, or else 0 by 0. */
	struct extent glass;
	const uint32_t *pixels; /* borrowed: each ends in 0xRRGGBB, row by row. May be NULL */
};

/*
 * Whether the dot at (x, y) is on. Coordinates start at 0, and do not count the gaps between cells.
 * Dots outside the panel are off.
 */
bool preview_dot(const struct preview *preview, int x, int y);

/* Returns the background colour, which depends on the backlight. */
uint32_t preview_background(const struct preview *preview);

/*
 * Returns the colour of a dot in row y of dots. One that is off is faintly visible if there are
 * gaps between dots.
 */
uint32_t preview_dot_colour(const struct preview *preview, int y, bool on);

/*
 * Returns the Unicode quadrant character that is most like a cell's dots. That is a space for an
 * empty cell, and a middle dot if no quadrant has enough dots.
 */
uint32_t preview_quadrant_char(uint64_t dots, int cell_width);

#endif
