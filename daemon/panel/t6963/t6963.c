/*
 * Paints pictures on a T6963C. Most pictures have few distinct cells, and go on the text plane with
 * those cells as glyphs in RAM, which takes one byte for each cell instead of eight. The others go
 * on the graphic plane.
 */
#include "panel/t6963/t6963.h"
#include "panel/slots.h"
#include "panel/t6963/t6963_wire.h"

#include <assert.h>
#include <string.h>

/* The layout of the 8 KiB of RAM, which is the same for both font widths. */
#define TEXT_HOME 0x0000
#define GRAPHIC_HOME 0x0400
#define GLYPH_HOME 0x1800
#define RAM_SIZE 0x2000
#define SLOTS 256

_Static_assert(TEXT_HOME + MAX_CELLS <= GRAPHIC_HOME, "the text plane must fit");
_Static_assert(GRAPHIC_HOME + MAX_CELLS * CELL_HEIGHT <= GLYPH_HOME, "the graphic plane must fit");
_Static_assert(GLYPH_HOME + SLOTS * CELL_HEIGHT <= RAM_SIZE, "the glyphs must fit");

/*
 * A picture may use at most half the slots, so that the next one always finds enough slots that are
 * not shown.
 */
#define MAX_TEXT_GLYPHS (SLOTS / 2)

/* A lower limit for leaving the graphic plane, so that the planes do not keep alternating. */
#define GLYPHS_TO_RETURN_TO_TEXT 96

/* Starting another run costs five bytes, so it is cheaper to rewrite a gap of up to this many. */
#define MAX_GAP 4

/* How a byte of our copy of the RAM relates to the controller's. A DIRTY one has yet to be sent. */
enum byte_state { UNKNOWN, CLEAN, DIRTY };

struct t6963 {
	struct controller controller;
	unsigned plane; /* T6_DISPLAY_TEXT, T6_DISPLAY_GRAPHIC, or 0 before the first picture */
	uint64_t paints;
	struct slot slots[SLOTS];
	uint8_t ram[RAM_SIZE];
	uint8_t ram_state[RAM_SIZE]; /* an enum byte_state for each byte */
};

static void store(struct t6963 *lcd, int address, unsigned byte)
{
	if (lcd->ram[address] != byte || lcd->ram_state[address] == UNKNOWN) {
		lcd->ram[address] = (uint8_t)byte;
		lcd->ram_state[address] = DIRTY;
	}
}

static void write_dirty_runs(struct t6963 *lcd, int from, int to)
{
	for (int start = from; start < to; start++) {
		int last = start;

		if (lcd->ram_state[start] != DIRTY)
			continue;
		for (int at = start; at < to && at - last <= MAX_GAP + 1; at++)
			if (lcd->ram_state[at] == DIRTY)
				last = at;
		t6963_write_ram(&lcd->controller, start, lcd->ram + start, last + 1 - start);
		memset(lcd->ram_state + start, CLEAN, (size_t)last + 1 - (size_t)start);
		start = last;
	}
}

static void paint_text(struct t6963 *lcd, const struct tile *tiles, int cells)
{
	slots_mark_wanted(lcd->slots, SLOTS, tiles, cells, lcd->paints);
	for (int cell = 0; cell < cells; cell++) {
		int slot = slots_find(lcd->slots, SLOTS, tiles[cell].picture);

		if (slot < 0) {
			slot = slots_assign(lcd->slots, SLOTS, tiles[cell].picture, lcd->paints);
			assert(slot >= 0); /* see MAX_TEXT_GLYPHS */
			for (int row = 0; row < CELL_HEIGHT; row++)
				store(lcd, GLYPH_HOME + slot * CELL_HEIGHT + row,
				      dots_row(tiles[cell].picture, row));
		}
		store(lcd, TEXT_HOME + cell, (unsigned)slot);
	}
	write_dirty_runs(lcd, GLYPH_HOME, RAM_SIZE);
	write_dirty_runs(lcd, TEXT_HOME, TEXT_HOME + cells);
	for (int slot = 0; slot < SLOTS; slot++)
		lcd->slots[slot].shown = lcd->slots[slot].wanted;
}

static void paint_graphic(struct t6963 *lcd, const struct tile *tiles, int cells)
{
	int columns = lcd->controller.spec->columns;

	for (int cell = 0; cell < cells; cell++)
		for (int row = 0; row < CELL_HEIGHT; row++)
			store(lcd,
			      GRAPHIC_HOME + (cell / columns * CELL_HEIGHT + row) * columns +
				      cell % columns,
			      dots_row(tiles[cell].picture, row));
	write_dirty_runs(lcd, GRAPHIC_HOME, GRAPHIC_HOME + cells * CELL_HEIGHT);
	for (int slot = 0; slot < SLOTS; slot++)
		lcd->slots[slot].shown = false;
}

/* Whether the tiles have at most `max` distinct pictures. */
static bool has_few_glyphs(const struct tile *tiles, int cells, int max)
{
	dots seen[MAX_TEXT_GLYPHS];
	int count = 0;

	for (int cell = 0; cell < cells; cell++) {
		int i = 0;

		while (i < count && seen[i] != tiles[cell].picture)
			i++;
		if (i == max)
			return false;
		seen[i] = tiles[cell].picture;
		count = max_int(count, i + 1);
	}
	return true;
}

static void paint(struct controller *controller, const struct picture *picture)
{
	struct t6963 *lcd = (struct t6963 *)controller;
	int cells = controller->spec->columns * controller->spec->rows;
	int limit = lcd->plane == T6_DISPLAY_GRAPHIC ? GLYPHS_TO_RETURN_TO_TEXT : MAX_TEXT_GLYPHS;
	bool text = has_few_glyphs(picture->tiles, cells, limit);
	unsigned plane = text ? T6_DISPLAY_TEXT : T6_DISPLAY_GRAPHIC;

	lcd->paints++;
	if (text)
		paint_text(lcd, picture->tiles, cells);
	else
		paint_graphic(lcd, picture->tiles, cells);
	if (plane != lcd->plane)
		t6963_command(controller, T6_DISPLAY | plane);
	lcd->plane = plane;
	bus_set(controller->bus,
		(controller->bus->levels & ~PIN(BL)) | (picture->backlight ? PIN(BL) : 0));
}

static void set_modes(struct controller *controller)
{
	t6963_synchronise(controller);
	t6963_command_with(controller, T6_TEXT_HOME, TEXT_HOME);
	t6963_command_with(controller, T6_TEXT_AREA, controller->spec->columns);
	t6963_command_with(controller, T6_GRAPHIC_HOME, GRAPHIC_HOME);
	t6963_command_with(controller, T6_GRAPHIC_AREA, controller->spec->columns);
	t6963_command_with(controller, T6_CG_OFFSET, GLYPH_HOME / (SLOTS * CELL_HEIGHT));
	t6963_command(controller, T6_MODE | T6_MODE_GLYPHS_FROM_RAM);
}

static void start(struct controller *controller, bool first)
{
	struct t6963 *lcd = (struct t6963 *)controller;

	lcd->plane = 0;
	memset(lcd->slots, 0, sizeof(lcd->slots));
	memset(lcd->ram_state, UNKNOWN, sizeof(lcd->ram_state));
	t6963_reset(controller);
	set_modes(controller);
}

/* Healing rewrites only what is shown, so the rest of the RAM has to be marked as unknown. */
static void invalidate_hidden_ram(struct t6963 *lcd)
{
	if (lcd->plane == T6_DISPLAY_TEXT)
		memset(lcd->ram_state + GRAPHIC_HOME, UNKNOWN, GLYPH_HOME - GRAPHIC_HOME);
	else
		memset(lcd->ram_state + TEXT_HOME, UNKNOWN, GRAPHIC_HOME - TEXT_HOME);
	slots_invalidate_hidden(lcd->slots, SLOTS);
	for (size_t slot = 0; slot < SLOTS; slot++)
		if (!lcd->slots[slot].loaded)
			memset(lcd->ram_state + GLYPH_HOME + slot * CELL_HEIGHT, UNKNOWN,
			       CELL_HEIGHT);
}

/*
 * The first step sets the modes, and the next ones rewrite the RAM in chunks. The last switches the
 * display on, since it stays off after a loss of power.
 */
static bool heal(struct controller *controller, int step)
{
	enum { CHUNK_SIZE = 512, CHUNK_COUNT = RAM_SIZE / CHUNK_SIZE };
	struct t6963 *lcd = (struct t6963 *)controller;
	int from = (step - 1) * CHUNK_SIZE;

	if (!step) {
		set_modes(controller);
		invalidate_hidden_ram(lcd);
	} else if (step <= CHUNK_COUNT) {
		for (int at = from; at < from + CHUNK_SIZE; at++)
			lcd->ram_state[at] = lcd->ram_state[at] == CLEAN ? DIRTY : UNKNOWN;
		write_dirty_runs(lcd, from, from + CHUNK_SIZE);
	} else {
		t6963_command(controller, T6_DISPLAY | lcd->plane);
	}
	return step <= CHUNK_COUNT;
}

static uint32_t idle_levels(const struct panel_spec *spec)
{
	return PIN(WR) | PIN(RD) | PIN(RESET) | PIN(BL) | (spec->cell_width == 6 ? PIN(FS) : 0);
}

const struct controller_ops t6963_ops = {
	.size = sizeof(struct t6963),
	.idle_levels = idle_levels,
	.start = start,
	.paint = paint,
	.heal = heal,
};
