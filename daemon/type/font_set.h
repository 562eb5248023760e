/* The fonts of one display. It opens each when a character first needs it. */
#ifndef TYPE_FONT_SET_H
#define TYPE_FONT_SET_H

#include "type/face.h"
#include "type/font_files.h"
#include "util/config_key.h"

#define BUILTIN_FONT "builtin"

struct font_set;

/*
 * files are the lines of Font=. Borrows them and the name, which is for the log. Opens nothing.
 * Free the result with font_set_free().
 */
struct font_set *font_set_new(const char *name, const struct text_list *files);
void font_set_free(struct font_set *fonts); /* accepts NULL */

/*
 * Closes the faces, and will look for them afresh. What was logged as missing is not logged again.
 */
void font_set_reset(struct font_set *fonts, bool is_monochrome);

/* Whether the built-in font is the first choice. */
bool font_set_starts_with_builtin(const struct font_set *fonts);

/*
 * Returns the first face that has the character, or NULL if it is for the built-in font. With
 * avoids_builtin, that font is the last choice. The log says once what to install or to mend.
 */
struct face *font_set_choose(struct font_set *fonts, enum font_use use, uint32_t code,
			     bool avoids_builtin);

/* Logs that a face has a glyph that cannot be drawn, once. */
void font_set_note_damage(struct font_set *fonts, const struct face *face);

/* Closes all faces, and returns true, if any is stale. */
bool font_set_close_if_stale(struct font_set *fonts);

#endif
