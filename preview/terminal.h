/*
 * Draws a preview of a panel in a terminal, or as plain text. The functions borrow their arguments
 * for the call only, and do not report write errors.
 */
#ifndef PREVIEW_TERMINAL_H
#define PREVIEW_TERMINAL_H

#include "preview/preview.h"

#include <stdio.h>

/*
 * Writes the text in an ASCII box, for logs and pipes. For a graphic panel, a second box follows
 * with its dots as Braille characters.
 */
void terminal_draw_plain(FILE *out, const struct preview *preview);

/*
 * Draws in colour from the cursor down, in the most detailed style that fits the terminal: half
 * blocks, Braille for a graphic panel, or text. Pixels are scaled down to fit. Returns the number
 * of lines written.
 */
int terminal_draw(FILE *out, const struct preview *preview, int terminal_columns,
		  int terminal_rows);

/*
 * On a terminal, draws over the previous picture. *lines holds that picture's height: set it to 0
 * before the first call. If out is not a terminal, calls terminal_draw_plain(). Flushes out in both
 * cases.
 */
void terminal_show(FILE *out, const struct preview *preview, int *lines);

#endif
