#include "panel/fit.h"

#include "panel/family.h"
#include "render/font.h"
#include "render/text.h"

#include <string.h>

#define NO_BREAK_SPACE 0xa0

void fit_reset_history(struct fit *fit)
{
	memset(fit->history, 0, sizeof(fit->history));
}

void fit_resolve_bytes(const struct fit *fit, struct frame *frame)
{
	for (struct cell *cell = frame->cells; cell < frame->cells + frame->columns * frame->rows;
	     cell++) {
		if (!is_byte_code(cell->code))
			continue;
		cell->byte = (uint8_t)(cell->code - BYTE_CODE(0));
		int rom = rom_code_of_byte(fit->rom, cell->byte);

		cell->code = rom < 0 ? cell->byte : rom_character(fit->rom, rom);
		if (!cell->code || cell->code == NO_BREAK_SPACE)
			cell->code = ' ';
	}
}

void fit_frame(struct fit *fit, const struct panel_spec *spec, const struct frame *frame,
	       struct picture *picture)
{
	picture->backlight = frame->backlight;
	picture->lit = picture->unlit = picture->ink = 0;
	spec->family->fit(fit, spec, frame, picture->tiles);
}

void fit_as_dots(struct fit *fit, const struct panel_spec *spec, const struct frame *frame,
		 struct tile *tiles)
{
	for (int i = 0; i < spec->columns * spec->rows; i++)
		tiles[i] = (struct tile){ frame_cell_dots(frame, &frame->cells[i]), TILE_DRAWN,
					  font_reads_as(frame->cells[i].code) };
}
