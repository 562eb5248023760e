/*
 * Measures lines of text and draws them into images, in the fonts of one display. Text is decoded
 * with TEXT_FOR_FONTS. Only the event loop's thread may use a typeface.
 */
#ifndef TYPE_TYPEFACE_H
#define TYPE_TYPEFACE_H

#include "raster/image.h"
#include "type/font_files.h"
#include "util/config_key.h"

struct typeface;

struct type_style {
	enum font_use weight;
	int size; /* of the em, in pixels */
	uint32_t colour;
};

/* A run of characters, which is borrowed. */
struct run {
	const uint32_t *codes;
	int length;
};

/*
 * files are the lines of Font=. Borrows them and the display's name. No library is opened until a
 * character needs it. Call typeface_configure() next.
 */
struct typeface *typeface_new(const char *name, const struct text_list *files);
void typeface_free(struct typeface *typeface); /* accepts NULL */

/*
 * Looks for fonts afresh, so that a reload finds those that have been installed since. `pixels` is
 * the area of the glass, which decides how many glyphs are kept.
 */
void typeface_configure(struct typeface *typeface, bool is_monochrome, int pixels);

/* Call before each redraw, so that a font whose file has been overwritten is opened afresh. */
void typeface_check_files(struct typeface *typeface); /* accepts NULL */

/* Whether this string would get other letters than those that the built-in font puts in cells. */
bool typeface_is_needed_for(struct typeface *typeface, const char *bytes);

/* Whether the character is drawn as itself. */
bool typeface_has(struct typeface *typeface, uint32_t code);

/*
 * Returns the width of one character, without shaping, which is slow. The sum for a line is seldom
 * less than its true width.
 */
float typeface_advance(struct typeface *typeface, struct type_style style, uint32_t code);

/* Returns the true width of a line. */
int typeface_width(struct typeface *typeface, struct type_style style, struct run line);

/* Adds a line to the image, with its left end at x, whichever way it is read. */
void typeface_draw(struct typeface *typeface, struct type_style style, struct run line, int x,
		   int baseline, struct image *image);

/* Adds one character that fills a cell. Returns false if that is left to the built-in font. */
bool typeface_draw_cell(struct typeface *typeface, uint32_t code, uint32_t colour,
			struct rectangle cell, struct image *image);

#endif
