/* Draws the project's own font at any size, to stand among the faces. */
#ifndef TYPE_BUILTIN_FACE_H
#define TYPE_BUILTIN_FACE_H

#include "type/face.h"

/* Every character has the same advance, which is in pixels. */
int builtin_advance(int size, bool is_monochrome);

/* The request's index is a character. One that the font lacks gets the nearest, or else '?'. */
struct glyph_image builtin_render(const struct glyph_choice *request);

#endif
