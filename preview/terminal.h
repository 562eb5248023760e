/* Draws a panel with text. */
#ifndef PREVIEW_TERMINAL_H
#define PREVIEW_TERMINAL_H

#include "preview/preview.h"

#include <stdio.h>

/* The rows in a plain box, for logs and pipes. A graphic panel's dots follow, in Braille. */
void terminal_draw_plain(FILE *out, const struct preview *preview);

/* In colour, from the cursor down, as finely as the terminal's size allows. Returns the lines used.
 */
int terminal_draw(FILE *out, const struct preview *preview, int terminal_columns,
		  int terminal_rows);

/* Draws over the previous picture on a terminal, whose height *lines tracks, or else plainly. */
void terminal_show(FILE *out, const struct preview *preview, int *lines);

#endif
