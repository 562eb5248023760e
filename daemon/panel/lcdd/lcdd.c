/*
 * Keeps LCDd's screen equal to the picture. Each row is a string. A bar or an icon is a widget that
 * is named after the cell in which it starts, and that exists only while it is shown.
 */
#include "panel/lcdd/lcdd.h"

#include "render/stock_icons.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct cell_widget {
	enum lcdd_tile kind; /* LCDD_TEXT if no widget starts in the cell */
	int number;	     /* a bar's length in LCDd's dots, or an icon's index */
};

/* What LCDd has been told. */
struct lcdd {
	struct controller controller;
	int backlight; /* or NOT_SET */
	char rows[MAX_ROWS][MAX_COLUMNS + 1];
	struct cell_widget widgets[MAX_CELLS];
};

PRINTF_LIKE(2, 3)
static void command(struct lcdd *lcdd, const char *format, ...)
{
	char line[4 * MAX_COLUMNS];
	va_list args;

	va_start(args, format);
	size_t length = (size_t)vsnprintf(line, sizeof(line), format, args);

	va_end(args);
	line[length++] = '\n';
	bus_write(lcdd->controller.bus, (const uint8_t *)line, length);
	lcdd->controller.writes += length;
}

/* On a new connection, LCDd has nothing of ours. After a lost command, we cannot tell what it has.
 */
static void start(struct controller *controller, bool first)
{
	struct lcdd *lcdd = (struct lcdd *)controller;

	*lcdd = (struct lcdd){ *controller, NOT_SET };
	if (controller->bus->has_lost_data)
		command(lcdd, "screen_del s");
	command(lcdd, "client_set -name lcdmux");
	command(lcdd, "screen_add s");
	command(lcdd, "screen_set s -name lcdmux -priority input -heartbeat off");
	for (int y = 1; y <= controller->spec->rows; y++)
		command(lcdd, "widget_add s r%d string", y);
}

static enum lcdd_tile kind_of(const struct tile *tile)
{
	return (enum lcdd_tile)(tile->rom & ~LCDD_TILE_NUMBER);
}

static void update_row(struct lcdd *lcdd, int y, const struct tile *tiles)
{
	char text[MAX_COLUMNS + 1] = "", quoted[2 * MAX_COLUMNS + 1], *out = quoted;
	int length = lcdd->controller.spec->columns;

	for (int x = 0; x < length; x++)
		text[x] = (char)(kind_of(&tiles[x]) == LCDD_TEXT ? tiles[x].rom : ' ');
	while (length && text[length - 1] == ' ')
		text[--length] = '\0';
	if (!strcmp(text, lcdd->rows[y]))
		return;
	memcpy(lcdd->rows[y], text, sizeof(text));
	for (int x = 0; x < length; x++) {
		if (text[x] == '"' || text[x] == '\\')
			*out++ = '\\';
		*out++ = text[x];
	}
	*out = '\0';
	command(lcdd, "widget_set s r%d 1 %d \"%s\"", y + 1, y + 1, length ? quoted : " ");
}

/* Returns the dots of this kind of bar that are in the cell, which may be outside the picture. */
static int bar_dots(const struct panel_spec *spec, const struct tile *tiles, enum lcdd_tile kind,
		    int x, int y)
{
	if (x < 0 || x >= spec->columns || y < 0 || y >= spec->rows)
		return 0;
	const struct tile *tile = &tiles[y * spec->columns + x];

	return kind_of(tile) == kind ? tile->rom & LCDD_TILE_NUMBER : 0;
}

/* A bar goes on, to the right or upwards, from each full cell into the next. */
static struct cell_widget widget_at(const struct controller *controller, const struct tile *tiles,
				    int x, int y)
{
	const struct panel_spec *spec = controller->spec;
	const struct tile *tile = &tiles[y * spec->columns + x];
	enum lcdd_tile kind = kind_of(tile);
	bool is_upright = kind == LCDD_VBAR;
	int dx = !is_upright, dy = -is_upright, full = is_upright ? CELL_HEIGHT : GLYPH_WIDTH;
	int their_full = is_upright ? controller->bus->cell_height : controller->bus->cell_width;
	int length = 0;

	if (kind == LCDD_ICON)
		return (struct cell_widget){ kind, tile->rom & LCDD_TILE_NUMBER };
	if (kind == LCDD_TEXT || bar_dots(spec, tiles, kind, x - dx, y - dy) == full)
		return (struct cell_widget){ LCDD_TEXT };
	for (int dots_here = full; dots_here == full; x += dx, y += dy)
		length += dots_here = bar_dots(spec, tiles, kind, x, y);
	return (struct cell_widget){ kind, (length * their_full + full / 2) / full };
}

static void update_widget(struct lcdd *lcdd, int x, int y, struct cell_widget wanted)
{
	static const char *const types[] = { NULL, "hbar", "vbar", "icon" };
	int id = y * lcdd->controller.spec->columns + x;
	struct cell_widget old = lcdd->widgets[id];

	if (old.kind == wanted.kind && old.number == wanted.number)
		return;
	lcdd->widgets[id] = wanted;
	if (old.kind != wanted.kind && old.kind != LCDD_TEXT)
		command(lcdd, "widget_del s w%d", id);
	if (wanted.kind == LCDD_TEXT)
		return;
	if (old.kind != wanted.kind)
		command(lcdd, "widget_add s w%d %s", id, types[wanted.kind / LCDD_HBAR]);
	if (wanted.kind == LCDD_ICON)
		command(lcdd, "widget_set s w%d %d %d %s", id, x + 1, y + 1,
			stock_icon_at(wanted.number)->name);
	else
		command(lcdd, "widget_set s w%d %d %d %d", id, x + 1, y + 1, wanted.number);
}

static void paint(struct controller *controller, const struct picture *picture)
{
	struct lcdd *lcdd = (struct lcdd *)controller;
	const struct panel_spec *spec = controller->spec;

	for (int y = 0; y < spec->rows; y++) {
		update_row(lcdd, y, picture->tiles + (size_t)y * (size_t)spec->columns);
		for (int x = 0; x < spec->columns; x++)
			update_widget(lcdd, x, y, widget_at(controller, picture->tiles, x, y));
	}
	if (lcdd->backlight != picture->backlight)
		command(lcdd, "screen_set s -backlight %s", picture->backlight ? "on" : "off");
	lcdd->backlight = picture->backlight;
}

/* LCDd looks after its own display, so this only checks that it still answers. */
static bool heal(struct controller *controller, int step)
{
	bus_prepare(controller->bus);
	return false;
}

const struct controller_ops lcdd_ops = {
	.size = sizeof(struct lcdd),
	.start = start,
	.paint = paint,
	.heal = heal,
};
