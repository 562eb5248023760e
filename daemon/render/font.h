/* The project's own 5x8 font, compiled from font.txt. */
#ifndef RENDER_FONT_H
#define RENDER_FONT_H

#include "render/dots.h"

#include <stdbool.h>

#define FULL_BLOCK 0x2588

/* The character's picture in a cell of this width. False if the font lacks it. */
bool font_draw(uint32_t code, int cell_width, dots *picture);

/* The same, or else the picture of its nearest plain letter. */
dots font_draw_nearest(uint32_t code, int cell_width);

/* The character that this one is drawn like (Cyrillic A like A, a curly quote like '"'), or code.
 */
uint32_t font_twin(uint32_t code);

/* The nearest ASCII character, or '?'. */
char font_plain(uint32_t code);

/* The first character that looks exactly like this, or 0. */
uint32_t font_recognise(dots picture, int cell_width);

#endif
