#include "sim/sim_module.h"

#include "render/font.h"
#include "sim/chip_model.h"

#include <assert.h>
#include <string.h>

#define IDLE_LEVELS (DATA_PINS | PIN(WR) | PIN(RD) | PIN(RESET) | PIN(BL))

static const struct chip_model *const models[] = {
	&hd44780_chip_model, &t6963_chip_model,	 &ssd1306_chip_model,
	&ssd1309_chip_model, &sh1106_chip_model, &ssd1305_chip_model,
	&st7789_chip_model,  &st7735_chip_model, &ili9341_chip_model,
};

void module_choose_model(struct sim_module *module, const char *family)
{
	module->model = 0;
	while (module->model < COUNT(models) && strcmp(models[module->model]->family, family) != 0)
		module->model++;
	assert(module->model < COUNT(models));
}

void module_power_on(struct sim_module *module, nanos now)
{
	models[module->model]->power_on(module, now);
	module->pins.levels = IDLE_LEVELS;
	module->pins.now = now;
	module->pins.select_at = module->pins.data_at = LONG_AGO;
	timing_note_change(&module->pins);
}

static int read_output(const struct sim_module *module, nanos now)
{
	return models[module->model]->output ? models[module->model]->output(module, now) : -1;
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
	models[module->model]->drive(module);
	if (data_driven && read_output(module, now) >= 0)
		pins->violations[VIOLATION_CONTENTION]++;
}

void module_write(struct sim_module *module, const uint8_t *bytes, size_t count, nanos now)
{
	module->pins.now = now;
	models[module->model]->write(module, bytes, count);
}

unsigned module_read_data(const struct sim_module *module, nanos now)
{
	int out = read_output(module, now);

	return out < 0 ? module->pins.levels & DATA_PINS : (unsigned)out;
}

void module_stray_strobe(struct sim_module *module)
{
	models[module->model]->stray_strobe(module);
}

struct tile module_tile(const struct sim_module *module, int cell)
{
	return models[module->model]->tile(module, cell % module->spec.columns,
					   cell / module->spec.columns);
}

void module_preview(struct sim_module *module, struct preview *preview)
{
	const struct panel_spec *spec = &module->spec;

	preview->columns = spec->columns;
	preview->rows = spec->rows;
	preview->cell_width = spec->cell_width;
	preview->graphic = models[module->model]->graphic;
	preview->backlight = module->pins.levels & PIN(BL);
	if (models[module->model]->prepare_preview)
		models[module->model]->prepare_preview(module, preview);
	for (int cell = 0; cell < spec->columns * spec->rows; cell++) {
		struct tile tile = module_tile(module, cell);
		uint32_t code;

		if (tile.rom == TILE_DRAWN)
			code = font_recognise(tile.picture, spec->cell_width);
		else
			code = rom_character(module->rom, tile.rom);
		preview->dots[cell] = tile.picture;
		preview->text[cell] =
			code ? code : preview_quadrant_char(tile.picture, spec->cell_width);
	}
}

uint64_t module_violations(const struct sim_module *module)
{
	uint64_t total = 0;

	for (int kind = 0; kind < VIOLATION_KINDS; kind++)
		total += module->pins.violations[kind];
	return total;
}
