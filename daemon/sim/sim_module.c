#include "sim/sim_module.h"

#include "render/font.h"

#define IDLE_LEVELS (DATA_PINS | PIN(WR) | PIN(RD) | PIN(RESET) | PIN(BL))

static bool is_graphic(const struct sim_module *module)
{
	return module->spec.controller == CONTROLLER_T6963;
}

void module_power_on(struct sim_module *module, nanos now)
{
	for (int i = 0; i < COUNT(module->hd44780); i++)
		hd44780_model_power_on(&module->hd44780[i], module->khz, module->spec.extended,
				       now);
	if (is_graphic(module))
		t6963_model_power_on(&module->t6963, now);
	module->pins.levels = IDLE_LEVELS;
	module->pins.now = now;
	module->pins.select_at = module->pins.data_at = LONG_AGO;
	timing_note_change(&module->pins);
}

/* What a controller drives onto the data lines, or -1. */
static int output(const struct sim_module *module, nanos now)
{
	uint32_t levels = module->pins.levels;

	if (is_graphic(module))
		return levels & (PIN(RD) | PIN(CE))
			       ? -1
			       : (int)t6963_model_out(&module->t6963, levels, now);
	if (!(levels & PIN(RW)) || !(levels & (PIN(EN) | PIN(EN2))))
		return -1;
	return (int)module->hd44780[!(levels & PIN(EN))].out;
}

void module_drive(struct sim_module *module, uint32_t levels, bool data_driven, nanos now)
{
	struct pin_history *pins = &module->pins;
	uint32_t driven = module->wired & (data_driven ? ~0U : ~DATA_PINS);

	pins->before = pins->levels;
	pins->levels = (levels & driven) | (IDLE_LEVELS & ~driven);
	pins->now = now;
	uint32_t changed = pins->before ^ pins->levels;

	if (changed & (PIN(RS) | PIN(RW)))
		pins->select_at = now;
	if (changed & DATA_PINS)
		pins->data_at = now;
	if (changed & PIN(BL))
		timing_note_change(pins);
	if (is_graphic(module)) {
		t6963_model_drive(&module->t6963, pins);
	} else {
		hd44780_model_drive(&module->hd44780[0], pins, PIN(EN));
		hd44780_model_drive(&module->hd44780[1], pins, PIN(EN2));
	}
	pins->breaches[BREACH_CONTENTION] += data_driven && output(module, now) >= 0;
}

unsigned module_sense(const struct sim_module *module, nanos now)
{
	int out = output(module, now);

	return out < 0 ? module->pins.levels & DATA_PINS : (unsigned)out;
}

void module_stray_strobe(struct sim_module *module)
{
	if (is_graphic(module))
		t6963_model_latch(&module->t6963, &module->pins, module->pins.levels);
	else
		hd44780_model_latch(&module->hd44780[0], &module->pins, module->pins.levels);
}

/* How the glass is wired to the controllers. */
static struct tile character_tile(const struct sim_module *module, int x, int y)
{
	const struct panel_spec *spec = &module->spec;
	const struct hd44780_model *chip = &module->hd44780[y >= spec->top_rows];
	int row = y >= spec->top_rows ? y - spec->top_rows : y;
	const int row_starts[] = { 0x00, 0x40, spec->columns, 0x40 + spec->columns };
	int address = spec->extended ? row * spec->line_address + x : row_starts[row] + x;
	dots picture = 0;

	if (spec->columns == 16 && spec->rows == 1 && !spec->linear_row && !spec->extended &&
	    x >= 8)
		address = 0x40 + x - 8;
	int code = hd44780_model_code_at(chip, address);

	if (code >= 0x10)
		return (struct tile){
			font_draw_nearest(rom_character(module->rom, code), GLYPH_WIDTH), code
		};
	for (int line = 0; line < CELL_HEIGHT; line++)
		picture |= dots_in_row(chip->cgram[code % 8 * CELL_HEIGHT + line] & 0x1fU, line);
	return (struct tile){ picture, TILE_DRAWN };
}

/* Where FS is not wired to the host, it is taken to be strapped as the config says. */
static int font_width(const struct sim_module *module)
{
	if (!(module->wired & PIN(FS)))
		return module->spec.cell_width;
	return module->pins.levels & PIN(FS) ? 6 : 8;
}

struct tile module_tile(const struct sim_module *module, int cell)
{
	int x = cell % module->spec.columns, y = cell / module->spec.columns;
	int width = font_width(module);
	unsigned used = dots_from_left(width, width);
	dots picture = 0;

	if (!is_graphic(module))
		return character_tile(module, x, y);
	for (int line = 0; line < CELL_HEIGHT; line++)
		picture |= dots_in_row(t6963_model_dots(&module->t6963, (unsigned)x,
							(unsigned)(y * CELL_HEIGHT + line)) &
					       used,
				       line);
	return (struct tile){ picture, TILE_DRAWN };
}

void module_preview(const struct sim_module *module, const struct appearance *appearance,
		    struct preview *preview)
{
	const struct panel_spec *spec = &module->spec;

	preview->appearance = appearance;
	preview->columns = spec->columns;
	preview->rows = spec->rows;
	preview->cell_width = spec->cell_width;
	preview->graphic = is_graphic(module);
	preview->backlight = module->pins.levels & PIN(BL);
	for (int cell = 0; cell < spec->columns * spec->rows; cell++) {
		struct tile tile = module_tile(module, cell);
		uint32_t code = tile.rom == TILE_DRAWN
					? font_recognise(tile.picture, spec->cell_width)
					: rom_character(module->rom, tile.rom);

		preview->dots[cell] = tile.picture;
		preview->text[cell] = code ? code : preview_sketch(tile.picture, spec->cell_width);
	}
}

uint64_t module_breaches(const struct sim_module *module)
{
	uint64_t total = 0;

	for (int kind = 0; kind < BREACH_KINDS; kind++)
		total += module->pins.breaches[kind];
	return total;
}
