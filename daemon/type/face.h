/*
 * One font file, by way of FreeType and libraqm. This is the only file that knows them. They are
 * opened with the first face. Only the event loop's thread may use faces.
 */
#ifndef TYPE_FACE_H
#define TYPE_FACE_H

#include "raster/pixmap.h"

/* Lengths that hold for every size are in this fraction of the size. */
#define UNITS_PER_EM 16384

/* A glyph can be drawn at so many positions within a pixel. */
#define GLYPH_PHASES 4

struct face;
struct font_engine;

struct glyph_choice {
	uint32_t index;
	int16_t size;  /* of the em, in pixels */
	uint8_t phase; /* below GLYPH_PHASES */
	bool is_bold : 1;
	bool is_monochrome : 1;
};

struct glyph_image {
	struct pixmap *mask; /* a reference */
	int left, top;	     /* from the pen, on the baseline; top counts upwards */
	int advance;	     /* in whole pixels, as hinted */
};

/* A glyph of a line, which may stand for several characters or a part of one. */
struct shaped_glyph {
	struct face *face; /* NULL if the character had none */
	uint32_t index;
	int cluster; /* the index of its first character */
	int advance, x_offset, y_offset;
};

/* Returns NULL and sets failure if the libraries cannot be had. Free it after its faces. */
struct font_engine *font_engine_new(struct failure *failure);
void font_engine_free(struct font_engine *engine); /* accepts NULL */

/* Returns NULL and sets failure, with the cause and the cure, if the file is of no use. */
struct face *face_open(struct font_engine *engine, const char *path, struct failure *failure);
void face_close(struct face *face); /* accepts NULL */

/* Whether its file has been overwritten. It is mapped, so using the face then could be fatal. */
bool face_is_stale(const struct face *face);

/* Returns the glyph for a character on its own, or 0 if it has none. */
uint32_t face_index(const struct face *face, uint32_t code);

/* Returns the advance of a character on its own. All digits have the same. */
int face_advance(const struct face *face, uint32_t code);

/* Returns the glyph for a digit from 0 to 9, which is centred in that advance. */
struct shaped_glyph face_digit(struct face *face, int digit);

/* Returns 0, or -1 if the glyph is damaged. */
int face_render(struct face *face, const struct glyph_choice *request, struct glyph_image *image);

/*
 * Shapes one line, in which each character has a face or NULL, and at least one has a face. Returns
 * its glyphs from left to right, which the caller frees with free(), and sets *count.
 */
struct shaped_glyph *faces_shape(struct face *const *faces, const uint32_t *codes, int length,
				 int *count);

#endif
