#include "app/pattern.h"

#include "panel/fit.h"
#include "scene/scene.h"
#include "widgets/types.h"

#include <stdio.h>

#define FIRST_GLYPH_COLUMN 4
#define TURN_TICKS 24

static void ignore_line(void *context, const char *line)
{
}

static struct screen *add_screen(struct client *client, const char *id)
{
	struct screen *screen = client_add_screen(client, id);

	schedule_set_priority(client->scene, screen, PRIORITY_FOREGROUND);
	screen->heartbeat = CHOICE_OFF;
	screen->duration = TURN_TICKS;
	return screen;
}

/* As "+1 ABCDEFG+": the corners, the row's number, and letters that show a stuck data line. */
static void put_row(struct screen *screen, int y)
{
	const struct scene *scene = screen->scene;
	char edge = y == 1 || y == scene->rows ? '+' : '|', row[MAX_COLUMNS + 16], id[16];
	int x = snprintf(row, sizeof(row), "%c%-2d", edge, y);

	for (int letter = 0; x < scene->columns - 1; x++)
		row[x] = (char)('A' + letter++ % 26);
	row[x] = edge;
	row[x + 1] = '\0';
	snprintf(id, sizeof(id), "%d", y);
	screen_put_text(screen, id, 1, y, row);
}

/* Slot n shows a post with a bar n rows down, so that together they make a staircase. */
static void put_glyphs(struct screen *screen, int x, int y)
{
	int width = screen->scene->cell_width;
	char id[32];

	for (int slot = 0; slot < GLYPH_SLOTS; slot++) {
		dots post = dots_in_rows(dots_from_left(1, width), 0, CELL_HEIGHT);

		snprintf(id, sizeof(id), "%d.%d", y, slot);
		screen_put(screen, id,
			   icon_new_drawn(x + slot, y,
					  post | dots_in_row(dots_from_left(width, width), slot)));
	}
}

struct client *pattern_show(struct scene *scene)
{
	struct client *client = client_new(scene, ignore_line, NULL);
	struct screen *rows = add_screen(client, "rows");
	bool room = scene->columns >= FIRST_GLYPH_COLUMN + GLYPH_SLOTS;
	struct screen *glyphs = room ? rows : add_screen(client, "glyphs");

	scene->backlight = CHOICE_OPEN;
	scene->heartbeat = CHOICE_OFF;
	scene->schedule.rotating = true;
	client->light = (struct light){ CHOICE_ON, LIGHT_BLINK };
	for (int y = 1; y <= scene->rows; y++) {
		put_row(rows, y);
		put_glyphs(glyphs, room ? FIRST_GLYPH_COLUMN : 1, y);
	}
	schedule_show(scene, rows);
	return client;
}
