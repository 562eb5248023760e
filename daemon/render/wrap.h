/* Word-wraps text into lines of a fixed width. */
#ifndef RENDER_WRAP_H
#define RENDER_WRAP_H

#include "render/tab_stops.h"

/* The space that text is wrapped into, a sheet at a time. */
struct sheet_shape {
	int width, rows;
	/* The cells to keep free at the end of each sheet's last row. Fewer than a whole sheet. */
	int corner;
	int top_corner; /* the same for its first row, if it has several */
};

struct wrapped {
	uint32_t *codes; /* lines of exactly `width` codes, padded with spaces */
	int lines;
	int last_length; /* of the last line, without its padding */
	int paragraphs;	 /* the lines before wrapping */
	bool splits_a_word;
};

/* If the text ends in a rule of dashes or the like that starts within width, cuts that to fit. */
void wrap_trim_rule(struct text *text, int width);

/*
 * Decodes and wraps a string into at least one line. A line feed starts a new line, and a word that
 * is longer than a line is split. The caller frees the result's codes with free().
 */
struct wrapped wrap_text(const char *bytes, struct sheet_shape sheet,
			 const struct tab_stops *stops);

/* Returns the length of a line without its padding. width is that of the sheet. */
int wrap_line_length(const struct wrapped *text, int width, int line);

#endif
