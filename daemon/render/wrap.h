/* Breaks text into lines at words. */
#ifndef RENDER_WRAP_H
#define RENDER_WRAP_H

#include "render/text.h"

struct wrapped {
	uint32_t *codes; /* lines of exactly `width` codes, padded with spaces; to free() */
	int lines;
	int last_length; /* of the last line, without its padding */
};

/* A line feed or LINE_BREAK starts a new line. A word that is longer than a line is cut. */
struct wrapped wrap_text(const char *bytes, int width, enum text_mode mode);

#endif
