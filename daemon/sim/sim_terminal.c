#include "sim/sim_terminal.h"

#include "preview/terminal.h"
#include "util/log.h"

#include <unistd.h>

void sim_terminal_draw(struct sim_terminal *terminal)
{
	static _Atomic uintptr_t last_to_draw; /* a process has one terminal */
	unsigned log_lines = log_lines_printed();

	flockfile(terminal->out);
	if (last_to_draw != (uintptr_t)terminal || log_lines != terminal->log_lines)
		terminal->lines_drawn = 0;
	last_to_draw = (uintptr_t)terminal;
	terminal->log_lines = log_lines;
	terminal_show(terminal->out, &terminal->preview, &terminal->lines_drawn);
	funlockfile(terminal->out);
}

void sim_terminal_draw_pixels(struct sim_terminal *terminal, const uint32_t *pixels, int width,
			      int height)
{
	if (!isatty(fileno(terminal->out)))
		return;
	terminal->preview.glass = (struct extent){ width, height };
	terminal->preview.pixels = pixels;
	sim_terminal_draw(terminal);
	terminal->preview.pixels = NULL;
}
