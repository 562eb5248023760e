/* The project's own 5x8 font, compiled from font.txt. */
#ifndef RENDER_FONT_H
#define RENDER_FONT_H

#include "render/dots.h"

#include <stdbool.h>

#define FULL_BLOCK 0x2588

/* These must meet their neighbours, so they fill their cells and keep their corners. */
static inline bool font_is_block_element(uint32_t code)
{
	return code >= 0x2580 && code < 0x25a0;
}

/*
 * Sets *picture to the character's dots in a cell of this width. Returns false, and leaves *picture
 * alone, if the font lacks the character.
 */
bool font_draw(uint32_t code, int cell_width, dots *picture);

/*
 * Returns the character's dots or, if the font lacks it, those of font_ascii_fallback(code). Codes
 * below the space are blank.
 */
dots font_draw_nearest(uint32_t code, int cell_width);

/*
 * Returns the character whose picture this one shares, such as Latin A for Cyrillic A, or a
 * straight quote for a curly one. Returns code itself if there is none.
 */
uint32_t font_alias(uint32_t code);

/*
 * Returns the character that a person reads in font_draw_nearest()'s picture. A letter stays itself
 * even if it shares the picture of a letter in another script.
 */
uint32_t font_reads_as(uint32_t code);

/* Returns the ASCII character that is most like this one, or '?'. */
char font_ascii_fallback(uint32_t code);

/* Returns the lowest character whose own glyph is exactly this picture, or 0. */
uint32_t font_recognise(dots picture, int cell_width);

#endif
