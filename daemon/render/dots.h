/* The picture in one cell: eight rows, the top one in the lowest byte, the rightmost dot in bit 0.
 */
#ifndef RENDER_DOTS_H
#define RENDER_DOTS_H

#include "proto/bounds.h"

#include <stdint.h>

typedef uint64_t dots;

/* The width of the font and of a character module's cell. */
#define GLYPH_WIDTH 5

static inline unsigned dots_row(dots picture, int row)
{
	return picture >> 8 * row & 0xff;
}

static inline dots dots_in_row(unsigned bits, int row)
{
	return (dots)bits << 8 * row;
}

/* The same bits in `count` rows from `first` down. */
static inline dots dots_in_rows(unsigned bits, int first, int count)
{
	dots picture = 0;

	for (int row = first; row < first + count; row++)
		picture |= dots_in_row(bits, row);
	return picture;
}

/* A row with its leftmost `count` dots lit. */
static inline unsigned dots_from_left(int count, int cell_width)
{
	return ((1U << count) - 1) << (cell_width - count);
}

static inline dots dots_full(int cell_width)
{
	return dots_in_rows(dots_from_left(cell_width, cell_width), 0, CELL_HEIGHT);
}

/* Centres a glyph in a wider cell. */
static inline dots dots_widen(dots glyph, int cell_width)
{
	return glyph << (cell_width - GLYPH_WIDTH + 1) / 2;
}

#endif
