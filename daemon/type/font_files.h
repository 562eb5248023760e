/* Knows which installed fonts are worth trying for a character, and finds their files. */
#ifndef TYPE_FONT_FILES_H
#define TYPE_FONT_FILES_H

#include "util/base.h"

/* What a known font is for. The first three are the weights that a layout can ask for. */
enum font_use { FONT_REGULAR, FONT_BOLD, FONT_FIXED, FONT_FALLBACK };

struct known_font {
	char name[28]; /* of its file, without the ending */
	enum font_use use;
	uint32_t first, last; /* the characters to try it for */
	char package[20];     /* Debian's, if it is the one to recommend for these */
};

/* The best come first. */
#define KNOWN_FONT_COUNT 45
extern const struct known_font known_fonts[KNOWN_FONT_COUNT];

/*
 * Searches the `fonts` folder of each of XDG_DATA_DIRS. Sets each path, which must be NULL, for the
 * known fonts that it finds. The caller frees them with free().
 */
void font_files_find(char *paths[KNOWN_FONT_COUNT]);

#endif
