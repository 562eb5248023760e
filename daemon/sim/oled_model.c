/*
 * The glass is wired as on the usual modules, and is upright with commands A1 and C8. Nothing here
 * uses the driver's tables: of the spec, only the size counts.
 */
#include "sim/oled_model.h"

#include "sim/chip_model.h"

#include <string.h>

#define CONTINUATION 0x80 /* in a control byte: one byte follows, and then another control byte */
#define IS_DATA 0x40
#define HORIZONTAL_MODE 0
#define VERTICAL_MODE 1

#define LOCK 0xfd
#define LOCKED 0x04 /* in its argument */
#define MIN_RESET_TIME (10 * MILLISECOND)
#define AFTER_RESET_TIME (100 * MILLISECOND)

enum { SSD1306, SSD1309, SH1106, SSD1305 };

/* How many arguments each command takes. */
#define COMMON_COMMANDS \
	[0x81] = 1, [0xa8] = 1, [0xad] = 1, [0xd3] = 1, [0xd5] = 1, [0xd9] = 1, [0xda] = 1, \
	[0xdb] = 1
#define SOLOMON_COMMANDS \
	COMMON_COMMANDS, [0x20] = 1, [0x21] = 2, [0x22] = 2, [0x29] = 5, [0x2a] = 5, [0xa3] = 2

static const struct {
	int ram_columns;
	uint8_t supply_command, supply_mask, supply_bits; /* or 0 if the supply is always there */
	uint8_t argument_counts[256];
} chips[] = {
	[SSD1306] = { 128,
		      0x8d,
		      0x04,
		      0x04,
		      { SOLOMON_COMMANDS, [0x23] = 1, [0x26] = 6, [0x27] = 6, [0x8d] = 1,
			[0xd6] = 1, [LOCK] = 1 } },
	[SSD1309] = { 128,
		      0,
		      0,
		      0,
		      { SOLOMON_COMMANDS, [0x26] = 6, [0x27] = 6, [0x8d] = 1, [LOCK] = 1 } },
	[SH1106] = { 132, 0xad, 0x01, 0x01, { COMMON_COMMANDS } },
	[SSD1305] = { 132,
		      0xad,
		      0xff,
		      0x8e,
		      { SOLOMON_COMMANDS, [0x26] = 4, [0x27] = 4, [0x82] = 1, [0x91] = 4,
			[0x92] = 4, [0x93] = 4, [0xab] = 3, [0xd8] = 1 } },
};

static bool is_locked(const struct oled_model *chip)
{
	return chip->arguments[LOCK][0] & LOCKED;
}

static void power_on(struct sim_module *module, int kind)
{
	struct oled_model *chip = &module->oled;

	*chip = (struct oled_model){ .chip = kind,
				     .reset_at = LONG_AGO,
				     .ready_at = LONG_AGO,
				     .arguments = { [0x20] = { 2 },
						    [0x21] = { 0, 127 },
						    [0x22] = { 0, 7 },
						    [0x81] = { 0x7f },
						    [0xa8] = { 63 },
						    [0xad] = { 0x8b },
						    [0xda] = { 0x12 } } };
	for (int page = 0; page < COUNT(chip->ram); page++)
		for (int column = 0; column < COUNT(chip->ram[0]); column++)
			chip->ram[page][column] =
				(uint8_t)(column * 73 + page * 19 + 5); /* noise */
}

/* Returns the switch that a command sets by its lowest bit, or NULL. */
static bool *find_switch(struct oled_model *chip, uint8_t command)
{
	switch (command & 0xfe) {
	case 0x2e:
		return chip->chip == SH1106 ? NULL : &chip->scrolling;
	case 0xa0:
		return &chip->columns_reversed;
	case 0xa4:
		return &chip->all_lit;
	case 0xa6:
		return &chip->inverted;
	case 0xae:
		return &chip->on;
	default:
		return NULL;
	}
}

static void execute(struct oled_model *chip, uint8_t command)
{
	bool *flag = find_switch(chip, command);

	if (flag)
		*flag = command & 1;
	else if (command < 0x10)
		chip->column = (chip->column & 0xf0) | command;
	else if (command < 0x20)
		chip->column = (chip->column & 0x0f) | (command & 0x0f) << 4;
	else if (command == 0x21 && chip->chip != SH1106)
		chip->column = chip->arguments[command][0] & 127;
	else if (command == 0x22 && chip->chip != SH1106)
		chip->page = chip->arguments[command][0] & 7;
	else if ((command & 0xc0) == 0x40)
		chip->start_line = command & 63;
	else if ((command & 0xf8) == 0xb0)
		chip->page = command & 7;
	else if ((command & 0xf0) == 0xc0)
		chip->rows_reversed = command & 8;
}

/* Returns a hash of what can be seen: the switches, and these commands' arguments. */
static uint64_t visible_settings(const struct oled_model *chip)
{
	static const uint8_t commands[] = { 0x23, 0x81, 0x8d, 0xa8, 0xad, 0xd3, 0xd6, 0xda };
	const bool flags[] = { chip->on,	chip->inverted,		chip->all_lit,
			       chip->scrolling, chip->columns_reversed, chip->rows_reversed };
	uint64_t settings = (uint64_t)chip->start_line;

	for (int i = 0; i < COUNT(commands); i++)
		settings = settings * 257 + chip->arguments[commands[i]][0];
	for (int i = 0; i < COUNT(flags); i++)
		settings = settings * 257 + flags[i];
	return settings;
}

static void take_command(struct oled_model *chip, struct pin_history *pins, uint8_t byte)
{
	if (is_locked(chip) && !chip->pending_count && byte != LOCK)
		return;
	chip->pending[chip->pending_count++] = byte;
	uint8_t command = chip->pending[0];
	uint64_t before = visible_settings(chip);

	if (chip->pending_count <= chips[chip->chip].argument_counts[command])
		return;
	if (chip->pending_count > 1)
		memcpy(chip->arguments[command], chip->pending + 1, sizeof(chip->arguments[0]));
	chip->pending_count = 0;
	execute(chip, command);
	if (visible_settings(chip) != before)
		timing_note_change(pins);
}

/* Moves to the next value in a range that two arguments give. Returns whether it wrapped round. */
static bool advance(int *value, const uint8_t *range, int mask)
{
	bool wraps = *value >= (range[1] & mask);

	*value = wraps ? range[0] & mask : *value + 1;
	return wraps;
}

static void take_data(struct oled_model *chip, struct pin_history *pins, uint8_t byte)
{
	const uint8_t *columns = chip->arguments[0x21], *pages = chip->arguments[0x22];
	int mode = chip->arguments[0x20][0] & 3;

	if (is_locked(chip))
		return;
	if (chip->column < chips[chip->chip].ram_columns)
		timing_store(pins, &chip->ram[chip->page][chip->column], byte);
	if (mode == HORIZONTAL_MODE) {
		if (advance(&chip->column, columns, 127))
			advance(&chip->page, pages, 7);
	} else if (mode == VERTICAL_MODE) {
		if (advance(&chip->page, pages, 7))
			advance(&chip->column, columns, 127);
	} else {
		chip->column = chip->chip == SH1106
				       ? min_int(chip->column + 1, 255)
				       : (chip->column + 1) % chips[chip->chip].ram_columns;
	}
}

static int glass_width(const struct sim_module *module)
{
	return module->spec.columns * module->spec.cell_width + module->spec.spare_dots;
}

/* How the glass is wired to the controller. */
struct glass_wiring {
	int first_column, first_row;
	bool alternates; /* its rows are on the two sides in turn, and not in sequence */
};

/*
 * The glass is centred on the segment drivers, except for that of 96 dots and the SSD1305's. Rows
 * are in sequence on glass of 128 or 96 dots across and at most 32 down, except for 128x32 on a
 * chip of 132 columns.
 */
static struct glass_wiring wiring_of(const struct sim_module *module)
{
	int kind = module->oled.chip, ram_columns = chips[kind].ram_columns;
	int width = glass_width(module), height = module->spec.rows * CELL_HEIGHT;
	bool is_wide_strip = ram_columns == 132 && width == 128 && height == 32;
	struct glass_wiring wiring = { (ram_columns - (width == 96 ? 128 : width)) / 2, 0,
				       width < 96 || height > 32 || is_wide_strip };

	if (kind == SSD1305)
		wiring.first_column = 4;
	if (kind == SH1106 && is_wide_strip)
		wiring.first_row = 16;
	wiring.alternates ^= module->has_unusual_rows;
	return wiring;
}

static bool is_garbled(const struct sim_module *module, bool alternates)
{
	const struct oled_model *chip = &module->oled;

	return chip->scrolling ||
	       (chip->arguments[0xa8][0] & 63) != module->spec.rows * CELL_HEIGHT - 1 ||
	       (chip->arguments[0xda][0] & 0x30) != (alternates ? 0x10 : 0);
}

/* A faded picture counts as dark, and so does 72x40 glass without its reference current. */
static bool is_dark(const struct sim_module *module)
{
	const struct oled_model *chip = &module->oled;
	uint8_t supply = chip->arguments[chips[chip->chip].supply_command][0];

	return !chip->on ||
	       (supply & chips[chip->chip].supply_mask) != chips[chip->chip].supply_bits ||
	       chip->arguments[0x23][0] & 0x20 ||
	       (glass_width(module) == 72 && !(chip->arguments[0xad][0] & 0x10));
}

bool oled_model_dot(const struct sim_module *module, int x, int y)
{
	const struct oled_model *chip = &module->oled;
	struct glass_wiring wiring = wiring_of(module);
	int column = x + wiring.first_column;
	int row = chip->rows_reversed ? y : module->spec.rows * CELL_HEIGHT - 1 - y;

	if (is_dark(module))
		return false;
	if (!chip->columns_reversed)
		column = chips[chip->chip].ram_columns - 1 - column;
	if (chip->arguments[0xd6][0] & 1)
		row /= 2; /* zoomed in */
	row = (row + chip->start_line + chip->arguments[0xd3][0] + 64 - wiring.first_row) % 64;
	if (is_garbled(module, wiring.alternates))
		row = (row * 5 + column) % 64;
	return chip->all_lit || (chip->ram[row / 8][column] >> row % 8 & 1) != chip->inverted;
}

static int lit_in_column(const struct sim_module *module, int x)
{
	int count = 0;

	for (int y = 0; y < module->spec.rows * CELL_HEIGHT; y++)
		count += oled_model_dot(module, x, y);
	return count;
}

/*
 * The picture moves about within the spare dots, but a preview is made of cells. This finds the
 * offset that loses no dots, and that best puts the gaps between letters at the cells' edges.
 */
static int find_cell_offset(const struct sim_module *module)
{
	const struct panel_spec *spec = &module->spec;
	int width = spec->columns * spec->cell_width, best = 0, lowest = INT32_MAX;

	for (int offset = 0; offset <= spec->spare_dots; offset++) {
		int cost = 0;

		for (int x = -offset; x < width + spec->spare_dots - offset; x++) {
			if (x < 0 || x >= width)
				cost += width * lit_in_column(module, x + offset);
			else if (x % spec->cell_width == spec->cell_width - 1)
				cost += lit_in_column(module, x + offset);
		}
		if (cost < lowest) {
			best = offset;
			lowest = cost;
		}
	}
	return best;
}

static void take_transfer(struct sim_module *module, const uint8_t *bytes, size_t count)
{
	if (module->pins.now < module->oled.ready_at) {
		module->pins.violations[VIOLATION_POWER_UP]++;
		return;
	}
	for (size_t at = 0; at < count;) {
		uint8_t control = bytes[at++];
		size_t end = control & CONTINUATION && at < count ? at + 1 : count;

		for (; at < end; at++, module->pins.writes++) {
			if (control & IS_DATA)
				take_data(&module->oled, &module->pins, bytes[at]);
			else
				take_command(&module->oled, &module->pins, bytes[at]);
		}
	}
}

static void prepare_preview(struct sim_module *module, struct preview *preview)
{
	const int dim_contrast = 0x20;

	module->oled.cell_offset = find_cell_offset(module);
	preview->backlight = module->oled.arguments[0x81][0] >= dim_contrast;
}

static struct tile oled_tile(const struct sim_module *module, int x, int y)
{
	int width = module->spec.cell_width, left = module->oled.cell_offset + x * width;
	dots picture = 0;

	for (int row = 0; row < CELL_HEIGHT; row++)
		for (int dot = 0; dot < width; dot++)
			if (oled_model_dot(module, left + dot, y * CELL_HEIGHT + row))
				picture |= dots_in_row(1U << (width - 1 - dot), row);
	return (struct tile){ picture, TILE_DRAWN };
}

static void drive_reset(struct sim_module *module)
{
	struct pin_history *pins = &module->pins;
	struct oled_model *chip = &module->oled;

	if (pins->before & ~pins->levels & PIN(RESET)) {
		power_on(module, chip->chip);
		chip->reset_at = pins->now;
		chip->ready_at = NEVER;
	} else if (~pins->before & pins->levels & PIN(RESET)) {
		timing_require(pins, VIOLATION_RESET, chip->reset_at, MIN_RESET_TIME);
		chip->ready_at = pins->now + AFTER_RESET_TIME;
	}
}

static void power_on_ssd1306(struct sim_module *module, nanos now)
{
	power_on(module, SSD1306);
}

static void power_on_ssd1309(struct sim_module *module, nanos now)
{
	power_on(module, SSD1309);
}

static void power_on_sh1106(struct sim_module *module, nanos now)
{
	power_on(module, SH1106);
}

static void power_on_ssd1305(struct sim_module *module, nanos now)
{
	power_on(module, SSD1305);
}

#define OLED_MODEL \
	.graphic = true, .drive = drive_reset, .write = take_transfer, \
	.prepare_preview = prepare_preview, .tile = oled_tile

const struct chip_model ssd1306_chip_model = { "ssd1306", OLED_MODEL,
					       .power_on = power_on_ssd1306 };
const struct chip_model ssd1309_chip_model = { "ssd1309", OLED_MODEL,
					       .power_on = power_on_ssd1309 };
const struct chip_model sh1106_chip_model = { "sh1106", OLED_MODEL, .power_on = power_on_sh1106 };
const struct chip_model ssd1305_chip_model = { "ssd1305", OLED_MODEL,
					       .power_on = power_on_ssd1305 };
