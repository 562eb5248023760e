/* A panel as a person sees it. The simulator, snapshots and lcdctl all go through this. */
#ifndef PREVIEW_PREVIEW_H
#define PREVIEW_PREVIEW_H

#include "proto/bounds.h"

#include <stdbool.h>
#include <stdint.h>

/* A module's proportions, in hundredths of a millimetre, and its colours as 0xRRGGBB. */
struct appearance {
	const char *name;
	int dot_width, dot_height;
	int pitch_x, pitch_y;
	int gap_x, gap_y; /* between cells, beyond the pitch */
	uint32_t lit, unlit, ink;
};

/* Common sets of the last three fields. */
#define COLOURS_YELLOW_GREEN 0xb5d334, 0x6f7f4a, 0x18240f
#define COLOURS_REFLECTIVE 0xa9b79a, 0xa9b79a, 0x1b2430
#define COLOURS_WHITE_EL 0xd6ecf0, 0x8c9a96, 0x16264a

/* Mixes two colours: percent, from 0 to 100, is that of the second. */
uint32_t colour_mix(uint32_t colour, uint32_t other, int percent);

struct preview {
	struct appearance appearance;
	int columns, rows, cell_width;
	bool graphic, backlight;
	uint32_t text[MAX_CELLS];
	uint64_t dots[MAX_CELLS]; /* a byte for each row from the top, the rightmost dot in bit 0 */
};

/* Counts dots from 0, without the gaps between cells. */
bool preview_dot(const struct preview *preview, int x, int y);

/* The colour of the bare glass, and of a dot. */
uint32_t preview_paper(const struct preview *preview);
uint32_t preview_dot_colour(const struct preview *preview, bool on);

/* The quadrant character that comes nearest to a cell's dots. */
uint32_t preview_sketch(uint64_t dots, int cell_width);

#endif
