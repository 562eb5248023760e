/* The picture in one cell, as a bit mask, and functions that build such pictures. */
#ifndef RENDER_DOTS_H
#define RENDER_DOTS_H

#include "proto/bounds.h"

#include <stdint.h>

/* Eight rows of one byte each. The top row is the lowest byte, and its rightmost dot is bit 0. */
typedef uint64_t dots;

/* The width of the font and of a character module's cell. */
#define GLYPH_WIDTH 5

static inline unsigned dots_row(dots picture, int row)
{
	return picture >> 8 * row & 0xff;
}

/* Returns the column at this bit of each row, with its top dot in bit 0. */
static inline uint8_t dots_column(dots picture, int bit)
{
	/* The product moves the low bit of byte N to bit 56 + N. */
	return (uint8_t)((picture >> bit & 0x0101010101010101) * 0x0102040810204080 >> 56);
}

/* Returns a picture with these bits in one row, and nothing in the others. */
static inline dots dots_in_row(unsigned bits, int row)
{
	return (dots)bits << 8 * row;
}

/* Returns a picture with the same bits in `count` rows, from row `first` down. */
static inline dots dots_in_rows(unsigned bits, int first, int count)
{
	dots picture = 0;

	for (int row = first; row < first + count; row++)
		picture |= dots_in_row(bits, row);
	return picture;
}

/* Returns the bits of a row whose leftmost `count` dots are lit. */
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
