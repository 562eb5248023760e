/* Shows a simulated panel in the terminal. */
#ifndef SIM_SIM_TERMINAL_H
#define SIM_SIM_TERMINAL_H

#include "preview/preview.h"

#include <stdio.h>

struct sim_terminal {
	FILE *out;
	int lines_drawn;
	unsigned log_lines; /* log_lines_printed() at the last drawing */
	struct preview preview;
};

/*
 * Draws the preview over its last drawing, unless the log or another panel has written below that
 * since.
 */
void sim_terminal_draw(struct sim_terminal *terminal);

/*
 * The same for a panel of pixels, each 0xRRGGBB, row by row. It needs nothing of the preview to be
 * set, and keeps no pointer to the pixels. Text cannot be read back from pixels, so this writes
 * nothing unless `out` is a terminal.
 */
void sim_terminal_draw_pixels(struct sim_terminal *terminal, const uint32_t *pixels, int width,
			      int height);

#endif
