/*
 * The record of the family for LCDd, and what each cell becomes there. LCDd takes no custom glyphs.
 */
#include "panel/lcdd/lcdd.h"
#include "render/font.h"
#include "render/stock_icons.h"

#define LCDD_FRAME_MS 125
#define FIRST_LATIN1_SIGN 0xa1

struct lcdd_settings {
	int latin1;
};

static const struct config_key keys[] = {
	{ "Latin1", IN_PANEL, KIND_BOOLEAN, offsetof(struct lcdd_settings, latin1), "no" },
};

/* Returns the index of the icon that the cell shows, or -1. */
static int find_icon(const struct cell *cell)
{
	const struct stock_icon *icon;

	for (int i = 0; !cell->drawn && (icon = stock_icon_at(i)); i++)
		if (icon->symbol && icon->symbol == cell->code)
			return i;
	return -1;
}

/*
 * An LCDproc client's own bytes are meant for LCDd's driver, so with Latin1 they pass as they are.
 */
static struct tile text_tile(const struct cell *cell, bool latin1)
{
	uint32_t code = cell->code;

	if (cell->drawn)
		code = '#';
	else if (latin1 && cell->byte >= FIRST_LATIN1_SIGN)
		code = cell->byte;
	else if (code < ' ')
		code = ' ';
	else if (code > '~' && !(latin1 && code >= FIRST_LATIN1_SIGN && code <= 0xff))
		code = (uint32_t)font_ascii_fallback(code);
	return (struct tile){ font_draw_nearest(code, GLYPH_WIDTH), (int)code, code };
}

static struct tile tile_for(const struct frame *frame, const struct cell *cell, bool latin1)
{
	struct tile tile = { frame_cell_dots(frame, cell), 0, cell->code };
	int icon = cell->code > 0xff ? find_icon(cell) : -1;

	if (cell->shape == SHAPE_HBAR)
		tile.rom = LCDD_HBAR + __builtin_popcount(dots_row(tile.picture, 0));
	else if (cell->shape == SHAPE_VBAR)
		tile.rom = LCDD_VBAR + __builtin_popcount(dots_column(tile.picture, 0));
	else if (icon >= 0)
		tile.rom = LCDD_ICON + icon;
	else
		tile = text_tile(cell, latin1);
	return tile;
}

static void fit_as_widgets(struct fit *fit, const struct panel_spec *spec,
			   const struct frame *frame, struct tile *tiles)
{
	const struct lcdd_settings *settings = (const void *)&spec->settings;

	for (int i = 0; i < spec->columns * spec->rows; i++)
		tiles[i] = tile_for(frame, &frame->cells[i], settings->latin1);
}

/* Of a larger display, the top left part is used. */
static const char *resolve(struct panel_spec *spec, int width, int height, struct problem *problem)
{
	spec->chip_count = 1;
	spec->cell_width = GLYPH_WIDTH;
	spec->columns = min_int(width, MAX_COLUMNS);
	spec->rows = min_int(height, MAX_ROWS);
	spec->own_light = true;
	return NULL;
}

const struct panel_family lcdd_family = {
	.name = "lcdd",
	.title = "relay to LCDd",
	.lacks_glyphs = true,
	.default_width = 20,
	.default_height = 4,
	.default_response_ms = LCDD_FRAME_MS,
	.default_connection = "tcp",
	.default_appearance = { "character", 55, 55, 60, 60, 55, 55, COLOURS_YELLOW_GREEN },
	.bus = BUS_LCDPROC,
	.keys = keys,
	.key_count = COUNT(keys),
	.resolve = resolve,
	.fit = fit_as_widgets,
	.ops = &lcdd_ops,
};
