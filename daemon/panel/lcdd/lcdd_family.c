/*
 * The record of the family for LCDd, and what each cell becomes there. LCDd takes no custom glyphs.
 */
#include "panel/lcdd/lcdd.h"
#include "render/font.h"
#include "render/stock_icons.h"

#define LCDD_FRAME_MS 125
#define FIRST_LATIN1_SIGN 0xa1
#define LEFT_ARROW 0x2190
#define RIGHT_ARROW 0x2192

struct lcdd_settings {
	int latin1;
};

static const struct config_key keys[] = {
	{ "Latin1", IN_PANEL, KIND_BOOLEAN, offsetof(struct lcdd_settings, latin1), "no" },
};

/* Returns the index of the icon for this character, or -1. */
static int find_icon(uint32_t code)
{
	const struct stock_icon *icon;

	for (int i = 0; (icon = stock_icon_at(i)); i++)
		if (icon->symbol && icon->symbol == code)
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

static struct tile ascii_tile(char ascii)
{
	return text_tile(&(struct cell){ .code = (uint32_t)ascii }, false);
}

/*
 * LCDd's character drivers use their eight glyph slots for only one thing in a frame: upright bars,
 * horizontal bars, or icons. It goes by the widgets, so that an empty bar changes nothing.
 */
static enum lcdd_tile choose_glyph_use(const struct frame *frame)
{
	bool has_hbar = frame->glyphs_wanted[ROLE_HBAR], has_vbar = frame->glyphs_wanted[ROLE_VBAR];

	/* A cell of a widget that has gone may still be held by the pacing. */
	for (int i = 0; i < frame->columns * frame->rows; i++) {
		has_hbar |= frame->cells[i].bar == HORIZONTAL_BAR;
		has_vbar |= frame->cells[i].bar == VERTICAL_BAR;
	}
	if (has_vbar)
		return LCDD_VBAR;
	return has_hbar ? LCDD_HBAR : LCDD_ICON;
}

static bool is_safe_beside_a_bar(uint32_t code)
{
	return code == FULL_BLOCK || code == LEFT_ARROW || code == RIGHT_ARROW;
}

/* Beside a graph, a horizontal bar is made of whole blocks, and ends in a character. */
static struct tile tile_for(const struct frame *frame, const struct cell *cell,
			    enum lcdd_tile glyph_use, bool latin1)
{
	struct tile tile = { frame_cell_dots(frame, cell), 0, cell->code };
	int icon = cell->code > 0xff && !cell->drawn ? find_icon(cell->code) : -1;
	int width = __builtin_popcount(dots_row(tile.picture, 0));

	if (cell->bar == VERTICAL_BAR)
		tile.rom = LCDD_VBAR + __builtin_popcount(dots_column(tile.picture, 0));
	else if (cell->bar == HORIZONTAL_BAR && glyph_use == LCDD_HBAR)
		tile.rom = LCDD_HBAR + width;
	else if (cell->bar == HORIZONTAL_BAR && width < GLYPH_WIDTH)
		tile = ascii_tile(2 * width < GLYPH_WIDTH ? '|' : '=');
	else if (icon < 0)
		tile = text_tile(cell, latin1);
	else if (glyph_use == LCDD_ICON || is_safe_beside_a_bar(cell->code))
		tile.rom = LCDD_ICON + icon;
	else
		tile = ascii_tile(*stock_icon_at(icon)->text);
	return tile;
}

static void fit_as_widgets(struct fit *fit, const struct panel_spec *spec,
			   const struct frame *frame, struct tile *tiles)
{
	const struct lcdd_settings *settings = (const void *)&spec->settings;
	enum lcdd_tile glyph_use = choose_glyph_use(frame);

	for (int i = 0; i < spec->columns * spec->rows; i++)
		tiles[i] = tile_for(frame, &frame->cells[i], glyph_use, settings->latin1);
}

/* Of a larger display, the top left part is used. */
static const char *resolve(struct panel_spec *spec, int width, int height, struct failure *failure)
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
