/* Word-wraps text into lines of a fixed width. */
#ifndef RENDER_WRAP_H
#define RENDER_WRAP_H

#include "render/text.h"

struct wrapped {
	uint32_t *codes; /* lines of exactly `width` codes, padded with spaces */
	int lines;
	int last_length; /* of the last line, without its padding */
};

/*
 * Decodes and wraps a string into at least one line. width must be positive. A line feed or
 * LINE_BREAK starts a new line, and a word that is longer than a line is split. The caller frees
 * the result's codes with free().
 */
struct wrapped wrap_text(const char *bytes, int width, enum text_mode mode);

#endif
