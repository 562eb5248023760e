/* Paints pictures on an OLED controller, sending only the columns that have changed. */
#include "panel/oled/oled.h"

#include <string.h>

#define COLUMN_LOW 0x00
#define COLUMN_HIGH 0x10
#define START_LINE 0x40
#define CONTRAST 0x81
#define COLUMN_ORDER 0xa0 /* plus 1 for upright */
#define SHOW_RAM 0xa4
#define NOT_INVERTED 0xa6
#define ROW_COUNT 0xa8
#define CURRENT_REFERENCE 0xad
#define SLEEP 0xae
#define WAKE 0xaf
#define PAGE 0xb0
#define ROW_ORDER 0xc0 /* plus 8 for upright */
#define ROW_OFFSET 0xd3
#define COM_PINS 0xda
#define NO_OPERATION 0xe3
#define LOCK 0xfd
#define UNLOCKED 0x12

#define MAX_ARGUMENTS 7 /* of any command */

/* Moving to another column takes this many bytes on the bus, so a shorter gap is sent as it is. */
#define ADDRESSING_COST 7

#define RESET_TIME (10 * MILLISECOND)
#define AFTER_RESET_TIME (100 * MILLISECOND)

#define SEND(oled, ...) \
	send(oled, BUS_COMMANDS, (const uint8_t[]){ __VA_ARGS__ }, \
	     sizeof((const uint8_t[]){ __VA_ARGS__ }))

struct oled {
	struct controller controller;
	bool awake, asleep; /* what it was last told. After a start, neither is known */
	int loaded_pages;   /* it has our modes, and this many pages of `ram` */
	uint8_t contrast;
	uint8_t ram[OLED_PAGES][OLED_MAX_RAM_COLUMNS];
};

static void send(struct oled *oled, uint8_t control, const uint8_t *bytes, size_t count)
{
	uint8_t transfer[1 + OLED_MAX_RAM_COLUMNS] = { control };

	memcpy(transfer + 1, bytes, count);
	bus_write(oled->controller.bus, transfer, 1 + count);
	oled->controller.writes += count;
}

/*
 * Makes the controller take commands again. Noise or another program may have locked it, or left a
 * command waiting for its arguments.
 */
static void resynchronise(struct oled *oled)
{
	uint8_t padding[MAX_ARGUMENTS];

	send(oled, BUS_COMMANDS, memset(padding, NO_OPERATION, sizeof(padding)), sizeof(padding));
	if (oled_settings(oled->controller.spec)->chip.can_be_locked)
		SEND(oled, LOCK, UNLOCKED);
}

static void set_modes(struct oled *oled)
{
	const struct panel_spec *spec = oled->controller.spec;
	const struct oled_settings *settings = oled_settings(spec);

	send(oled, BUS_COMMANDS, settings->chip.setup, (size_t)settings->chip.setup_size);
	if (settings->glass.internal_reference)
		SEND(oled, CURRENT_REFERENCE, 0x30);
	SEND(oled, ROW_COUNT, (uint8_t)(spec->rows * CELL_HEIGHT - 1), ROW_OFFSET,
	     (uint8_t)spec->row_offset, START_LINE,
	     spec->rotation ? COLUMN_ORDER : COLUMN_ORDER + 1,
	     spec->rotation ? ROW_ORDER : ROW_ORDER + 8, COM_PINS, (uint8_t)spec->com_pins,
	     CONTRAST, oled->contrast, SHOW_RAM, NOT_INVERTED);
}

static void send_columns(struct oled *oled, int page, int first, int count)
{
	SEND(oled, (uint8_t)(PAGE + page), (uint8_t)(COLUMN_LOW + first % 16),
	     (uint8_t)(COLUMN_HIGH + first / 16));
	send(oled, BUS_DATA, oled->ram[page] + first, (size_t)count);
}

/* Fills in a whole page of RAM. A byte is a column of eight dots, with the top one in bit 0. */
static void render_page(const struct panel_spec *spec, const struct picture *picture, int page,
			uint8_t bytes[OLED_MAX_RAM_COLUMNS])
{
	uint8_t *glass = bytes + spec->column_offset, *out = glass + picture->shift;
	int width = oled_settings(spec)->glass.width;

	memset(bytes, 0, OLED_MAX_RAM_COLUMNS);
	for (int cell = page * spec->columns; cell < (page + 1) * spec->columns; cell++)
		for (int bit = spec->cell_width - 1; bit >= 0; bit--, out++)
			*out = dots_column(picture->tiles[cell].picture, bit);
	if (!picture->outline)
		return;
	for (int x = 0; x < width; x++)
		glass[x] |= (page == 0 ? 0x01 : 0) | (page == spec->rows - 1 ? 0x80 : 0);
	glass[0] = glass[width - 1] = 0xff;
}

static void update_page(struct oled *oled, int page, const uint8_t *wanted)
{
	uint8_t *ram = oled->ram[page];

	if (!memcmp(ram, wanted, OLED_MAX_RAM_COLUMNS))
		return;
	for (int first = 0; first < OLED_MAX_RAM_COLUMNS; first++) {
		if (ram[first] == wanted[first])
			continue;
		int last = first;

		for (int x = first; x < OLED_MAX_RAM_COLUMNS && x <= last + ADDRESSING_COST; x++)
			if (ram[x] != wanted[x])
				last = x;
		memcpy(ram + first, wanted + first, (size_t)last - (size_t)first + 1);
		send_columns(oled, page, first, last - first + 1);
		first = last;
	}
}

static uint8_t contrast_for(const struct panel_spec *spec, const struct picture *picture)
{
	int brightness = picture->backlight ? spec->brightness : spec->off_brightness;

	return (uint8_t)((brightness * 255 + MAX_BRIGHTNESS / 2) / MAX_BRIGHTNESS);
}

/*
 * The controller may have lost power unnoticed, which leaves noise in its RAM, so it gets every
 * page before it is switched on. That includes the columns beside the glass, in case the offset is
 * wrong.
 */
static bool preload(struct controller *controller, const struct picture *picture)
{
	struct oled *oled = (struct oled *)controller;
	const struct panel_spec *spec = controller->spec;
	int page = oled->loaded_pages;

	if (picture->asleep || page == spec->rows)
		return false;
	if (page == 0) {
		oled->contrast = contrast_for(spec, picture);
		resynchronise(oled);
		set_modes(oled);
	}
	render_page(spec, picture, page, oled->ram[page]);
	send_columns(oled, page, 0, oled_settings(spec)->chip.ram_columns);
	oled->loaded_pages++;
	return true;
}

static void go_to_sleep(struct oled *oled)
{
	resynchronise(oled);
	SEND(oled, SLEEP);
	oled->loaded_pages = 0;
}

static void show(struct oled *oled, const struct picture *picture)
{
	const struct panel_spec *spec = oled->controller.spec;
	uint8_t wanted[OLED_MAX_RAM_COLUMNS], contrast = contrast_for(spec, picture);

	while (preload(&oled->controller, picture))
		continue;
	if (oled->contrast != contrast)
		SEND(oled, CONTRAST, contrast);
	oled->contrast = contrast;
	if (!oled->awake)
		SEND(oled, WAKE);
	for (int page = 0; page < spec->rows; page++) {
		render_page(spec, picture, page, wanted);
		update_page(oled, page, wanted);
	}
}

static void paint(struct controller *controller, const struct picture *picture)
{
	struct oled *oled = (struct oled *)controller;

	if (!picture->asleep)
		show(oled, picture);
	else if (!oled->asleep)
		go_to_sleep(oled);
	oled->asleep = picture->asleep;
	oled->awake = !picture->asleep;
}

static void start(struct controller *controller, bool first)
{
	struct oled *oled = (struct oled *)controller;
	struct bus *bus = controller->bus;

	if (bus->wired & PIN(RESET)) {
		bus_set(bus, bus->levels & ~PIN(RESET));
		bus_wait(bus, RESET_TIME);
		bus_set(bus, bus->levels | PIN(RESET));
		bus_wait(bus, AFTER_RESET_TIME);
	}
	if (first)
		go_to_sleep(oled);
	oled->awake = oled->asleep = false;
	oled->loaded_pages = 0;
}

/*
 * One step for the modes, one for each page, and the last to switch on a controller that has reset.
 */
static bool heal(struct controller *controller, int step)
{
	struct oled *oled = (struct oled *)controller;
	const struct panel_spec *spec = controller->spec;

	if (oled->asleep) {
		go_to_sleep(oled);
		return false;
	}
	if (step == 0) {
		resynchronise(oled);
		set_modes(oled);
	} else if (step <= spec->rows) {
		send_columns(oled, step - 1, spec->column_offset, oled_settings(spec)->glass.width);
	} else {
		SEND(oled, WAKE);
	}
	return step <= spec->rows;
}

static uint32_t idle_levels(const struct panel_spec *spec)
{
	return PIN(RESET);
}

const struct controller_ops oled_ops = {
	.size = sizeof(struct oled),
	.idle_levels = idle_levels,
	.start = start,
	.preload = preload,
	.paint = paint,
	.heal = heal,
};
