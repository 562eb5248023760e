/* Paints pictures on one or two HD44780s, in the fewest writes. */
#include "panel/hd44780/hd44780.h"
#include "panel/hd44780/hd44780_wire.h"
#include "panel/slots.h"

#include <assert.h>
#include <string.h>

#define POWER_UP_TIME (50 * MILLISECOND)
#define SECOND_LINE 0x40
#define UNKNOWN (-1)

/* What the driver knows of one controller's state. */
struct chip {
	uint32_t enable; /* PIN(EN) or PIN(EN2) */
	int first_cell, rows;
	int counter; /* the DDRAM address that the next character goes to, or UNKNOWN */
	int cells[CELLS_PER_CHIP]; /* each cell's code, or UNKNOWN */
	struct slot slots[GLYPH_SLOTS];
};

struct hd44780 {
	struct controller controller;
	struct chip chips[2];
	int chip_count;
	uint64_t paints;
	bool dimmed, dark; /* only for a variant that gives its own light */
};

static int cell_count(const struct hd44780 *lcd, const struct chip *chip)
{
	return chip->rows * lcd->controller.spec->columns;
}

/* The DDRAM address of a cell, counting cells from the first that its controller has. */
static int address_of(const struct panel_spec *spec, int cell)
{
	int x = cell % spec->columns, y = cell / spec->columns;

	if (hd44780_settings(spec)->extended)
		return y * hd44780_settings(spec)->line_address + x;
	if (spec->rows == 1 && spec->columns == 16 && !hd44780_settings(spec)->linear_row)
		return x / 8 * SECOND_LINE + x % 8;
	return y % 2 * SECOND_LINE + y / 2 * spec->columns + x;
}

static void write_cell(struct hd44780 *lcd, struct chip *chip, int cell, int code)
{
	int address = address_of(lcd->controller.spec, cell);

	if (address != chip->counter)
		hd44780_command(&lcd->controller, chip->enable,
				HD_DDRAM_ADDRESS | (unsigned)address);
	hd44780_data(&lcd->controller, chip->enable, (unsigned)code);
	chip->counter = address + 1;
	chip->cells[cell] = code;
}

static void write_glyph(struct hd44780 *lcd, struct chip *chip, int slot)
{
	hd44780_command(&lcd->controller, chip->enable,
			HD_CGRAM_ADDRESS | (unsigned)slot * CELL_HEIGHT);
	for (int row = 0; row < CELL_HEIGHT; row++)
		hd44780_data(&lcd->controller, chip->enable,
			     dots_row(chip->slots[slot].picture, row));
	chip->counter = UNKNOWN;
}

static void mark_shown(const struct hd44780 *lcd, struct chip *chip)
{
	for (int slot = 0; slot < GLYPH_SLOTS; slot++)
		chip->slots[slot].shown = false;
	for (int cell = 0; cell < cell_count(lcd, chip); cell++)
		if (chip->cells[cell] >= 0 && chip->cells[cell] < GLYPH_SLOTS)
			chip->slots[chip->cells[cell]].shown = true;
}

/* The code that shows a tile, or UNKNOWN while its glyph is not loaded. */
static int code_for(const struct chip *chip, const struct tile *tile)
{
	if (tile->rom != TILE_DRAWN)
		return tile->rom;
	return slots_find(chip->slots, GLYPH_SLOTS, tile->picture);
}

/* Loads missing glyphs into slots that nothing shows. Returns whether all are there. */
static bool load_glyphs(struct hd44780 *lcd, struct chip *chip, const struct tile *tiles)
{
	mark_shown(lcd, chip);
	for (int cell = 0; cell < cell_count(lcd, chip); cell++) {
		if (code_for(chip, &tiles[cell]) != UNKNOWN)
			continue;
		int slot = slots_assign(chip->slots, GLYPH_SLOTS, tiles[cell].picture, lcd->paints);

		if (slot < 0)
			return false;
		write_glyph(lcd, chip, slot);
	}
	return true;
}

/* Returns whether there was anything to write. */
static bool write_ready_cells(struct hd44780 *lcd, struct chip *chip, const struct tile *tiles)
{
	bool wrote = false;

	for (int cell = 0; cell < cell_count(lcd, chip); cell++) {
		int code = code_for(chip, &tiles[cell]);

		if (code != UNKNOWN && code != chip->cells[cell]) {
			write_cell(lcd, chip, cell, code);
			wrote = true;
		}
	}
	return wrote;
}

/*
 * Frees a slot when none is available, by blanking the cells that show a glyph that is not wanted.
 * They are blank for a moment, which is better than showing a wrong glyph.
 */
static void evict_slot(struct hd44780 *lcd, struct chip *chip)
{
	int slot = 0;

	while (slot < GLYPH_SLOTS - 1 && chip->slots[slot].wanted)
		slot++;
	for (int cell = 0; cell < cell_count(lcd, chip); cell++)
		if (chip->cells[cell] == slot)
			write_cell(lcd, chip, cell, ' ');
}

static void paint_chip(struct hd44780 *lcd, struct chip *chip, const struct tile *tiles)
{
	chip->counter = UNKNOWN; /* noise may have moved it since the last picture */
	slots_mark_wanted(chip->slots, GLYPH_SLOTS, tiles, cell_count(lcd, chip), lcd->paints);
	while (!load_glyphs(lcd, chip, tiles))
		if (!write_ready_cells(lcd, chip, tiles))
			evict_slot(lcd, chip);
	write_ready_cells(lcd, chip, tiles);
}

static int brightness(const struct hd44780 *lcd)
{
	return lcd->dimmed ? lcd->controller.spec->off_brightness
			   : lcd->controller.spec->brightness;
}

/* The two lowest bits choose a WS0010's font, and count down a PT6314's brightness in quarters. */
static unsigned function_set(const struct hd44780 *lcd)
{
	const struct hd44780_settings *settings = hd44780_settings(lcd->controller.spec);
	unsigned function = HD_FUNCTION | (settings->linear_row ? 0 : HD_FUNCTION_2_LINES);

	if (hd44780_is_8_bit(&lcd->controller))
		function |= HD_FUNCTION_8_BIT;
	if (settings->is_ws0010)
		function |= (unsigned)settings->font_bank;
	if (settings->is_pt6314)
		function |= (unsigned)(3 - min_int(3, brightness(lcd) * 4 / MAX_BRIGHTNESS));
	return function;
}

/* A WS0010 has only on and off. This also ends its graphic mode, which outlasts a restart. */
static void switch_on_or_off(struct hd44780 *lcd, const struct chip *chip)
{
	const struct panel_spec *spec = lcd->controller.spec;
	bool is_supplied =
		!spec->own_light || (!lcd->dark && brightness(lcd) >= MAX_BRIGHTNESS / 2);

	if (hd44780_settings(spec)->is_ws0010)
		hd44780_command(&lcd->controller, chip->enable,
				HD_WS0010_TEXT_MODE | (is_supplied ? HD_WS0010_SUPPLY_ON : 0));
	hd44780_command(&lcd->controller, chip->enable,
			HD_DISPLAY | (lcd->dark ? 0 : HD_DISPLAY_ON));
}

static void set_own_light(struct hd44780 *lcd, const struct picture *picture)
{
	if (lcd->dimmed == !picture->backlight && lcd->dark == picture->asleep)
		return;
	lcd->dimmed = !picture->backlight;
	lcd->dark = picture->asleep;
	for (int i = 0; i < lcd->chip_count; i++) {
		hd44780_command(&lcd->controller, lcd->chips[i].enable, function_set(lcd));
		switch_on_or_off(lcd, &lcd->chips[i]);
	}
}

static void paint(struct controller *controller, const struct picture *picture)
{
	struct hd44780 *lcd = (struct hd44780 *)controller;

	lcd->paints++;
	if (controller->spec->wears_out)
		set_own_light(lcd, picture);
	for (int i = 0; i < lcd->chip_count; i++)
		paint_chip(lcd, &lcd->chips[i], picture->tiles + lcd->chips[i].first_cell);
	bus_set(controller->bus,
		(controller->bus->levels & ~PIN(BL)) | (picture->backlight ? PIN(BL) : 0));
}

/* home_command is HD_CLEAR or HD_HOME. Either one undoes a display shift. */
static void set_modes(struct hd44780 *lcd, struct chip *chip, unsigned home_command)
{
	struct controller *controller = &lcd->controller;
	unsigned function = function_set(lcd);

	hd44780_synchronise(controller, chip->enable, function);
	if (hd44780_settings(controller->spec)->extended) {
		hd44780_command(controller, chip->enable, function | HD_FUNCTION_EXTENSION);
		hd44780_command(controller, chip->enable, HD_EXTENDED_4_LINES);
	}
	hd44780_command(controller, chip->enable, function);
	hd44780_command(controller, chip->enable, home_command);
	hd44780_command(controller, chip->enable, HD_ENTRY_MODE | HD_ENTRY_INCREMENT);
	switch_on_or_off(lcd, chip);
	chip->counter = UNKNOWN;
}

static void start(struct controller *controller, bool first)
{
	struct hd44780 *lcd = (struct hd44780 *)controller;
	const struct panel_spec *spec = controller->spec;

	lcd->chips[0] =
		(struct chip){ .enable = PIN(EN), .rows = hd44780_settings(spec)->top_rows };
	lcd->chips[1] =
		(struct chip){ .enable = PIN(EN2),
			       .first_cell = hd44780_settings(spec)->top_rows * spec->columns,
			       .rows = spec->rows - hd44780_settings(spec)->top_rows };
	assert(spec->chip_count >= 1 && spec->chip_count <= COUNT(lcd->chips));
	lcd->chip_count = spec->chip_count;
	bus_prepare(controller->bus);
	bus_wait(controller->bus, POWER_UP_TIME);
	for (struct chip *chip = lcd->chips; chip < lcd->chips + lcd->chip_count; chip++) {
		set_modes(lcd, chip, first ? HD_CLEAR : HD_HOME);
		for (int cell = 0; cell < CELLS_PER_CHIP; cell++)
			chip->cells[cell] = first ? ' ' : UNKNOWN;
	}
}

/* Each chip in turn takes one step for its modes, one for each slot, and one for each row. */
static bool heal(struct controller *controller, int step)
{
	struct hd44780 *lcd = (struct hd44780 *)controller;
	int columns = controller->spec->columns, first_row_step = 1 + GLYPH_SLOTS;
	struct chip *chip = lcd->chips;

	if (!step)
		bus_prepare(controller->bus);
	if (step >= first_row_step + chip->rows) {
		step -= first_row_step + chip->rows;
		chip++;
	}
	assert(chip < lcd->chips + lcd->chip_count);
	if (!step) {
		if (hd44780_settings(controller->spec)->refresh_modes)
			set_modes(lcd, chip, HD_HOME);
		chip->counter = UNKNOWN;
		mark_shown(lcd, chip);
		slots_invalidate_hidden(chip->slots, GLYPH_SLOTS);
	} else if (step < first_row_step && chip->slots[step - 1].loaded) {
		write_glyph(lcd, chip, step - 1);
	} else if (step >= first_row_step) {
		for (int cell = (step - first_row_step) * columns, end = cell + columns; cell < end;
		     cell++)
			write_cell(lcd, chip, cell, chip->cells[cell]);
	}
	return chip < lcd->chips + lcd->chip_count - 1 || step < first_row_step + chip->rows - 1;
}

static uint32_t idle_levels(const struct panel_spec *spec)
{
	return PIN(BL);
}

const struct controller_ops hd44780_ops = {
	.size = sizeof(struct hd44780),
	.idle_levels = idle_levels,
	.start = start,
	.paint = paint,
	.heal = heal,
};
