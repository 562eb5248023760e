/* Draws the font's characters several times as large, with smooth diagonals and round ends. */
#ifndef RENDER_LARGE_GLYPH_H
#define RENDER_LARGE_GLYPH_H

#include "render/canvas.h"

#define MAX_TEXT_SCALE 4

/* From one character to the next at scale 1, in dots. */
#define GLYPH_ADVANCE (GLYPH_WIDTH + 1)

#define LARGE_GLYPH_ROWS (CELL_HEIGHT * MAX_TEXT_SCALE)

/* Writes its rows of dots, each with the leftmost in its top bit. */
void large_glyph_rows(uint32_t code, int scale, uint32_t rows[LARGE_GLYPH_ROWS]);

/* Sets the character's dots to `on`, with its top left corner at (x, y). */
void large_glyph_draw(struct frame *frame, int x, int y, uint32_t code, int scale, bool on);

/* Returns the rows of dots down to its baseline, or to the end of its descender. */
int large_glyph_height(uint32_t code, int scale);

/* Returns how far its dots reach to the right in its rows from top to before end. It may be 0. */
int large_glyph_width(uint32_t code, int scale, int top, int end);

#endif
