#include "app/pattern.h"

#include "panel/fit.h"
#include "widgets/types.h"

#include <stdio.h>

#define FIRST_GLYPH_COLUMN 4
#define SCREEN_DURATION_TICKS 24

static void ignore_line(void *context, const char *line)
{
}

static struct screen *add_screen(struct scene *scene, struct client *client, const char *id)
{
	struct screen *screen = scene_add_screen(scene, client, id);

	schedule_set_priority(&scene->schedule, screen, PRIORITY_FOREGROUND);
	screen->heartbeat = CHOICE_OFF;
	screen->duration = SCREEN_DURATION_TICKS;
	return screen;
}

/*
 * Draws a row such as "+1 ABCDEFG+": a corner or edge mark at each end, the row's number, and a run
 * of letters, in which a stuck data line is easy to see.
 */
static void put_row(struct screen *screen, int y)
{
	const struct screen_context *context = screen->context;
	char edge = y == 1 || y == context->rows ? '+' : '|', row[MAX_COLUMNS + 16], id[16];
	int x = snprintf(row, sizeof(row), "%c%-2d", edge, y);

	for (int letter = 0; x < context->columns - 1; x++)
		row[x] = (char)('A' + letter++ % 26);
	row[x] = edge;
	row[x + 1] = '\0';
	snprintf(id, sizeof(id), "%d", y);
	screen_put_text(screen, id, 1, y, row);
}

/*
 * Glyph n has a vertical line at its left edge and a horizontal line in dot row n, so that side by
 * side the glyphs look like a staircase.
 */
static void put_glyphs(struct screen *screen, int x, int y)
{
	int width = screen->context->cell_width;
	char id[32];

	for (int slot = 0; slot < GLYPH_SLOTS; slot++) {
		dots left_edge = dots_in_rows(dots_from_left(1, width), 0, CELL_HEIGHT);

		snprintf(id, sizeof(id), "%d.%d", y, slot);
		screen_put(screen, id,
			   icon_new_drawn(x + slot, y,
					  left_edge |
						  dots_in_row(dots_from_left(width, width), slot)));
	}
}

void pattern_adapt_config(struct config *config)
{
	for (int i = 0; i < config->display_count; i++) {
		config->displays[i].light_off = (struct daily_hours){ 0 };
		config->displays[i].backlight_timeout_seconds = 0;
	}
}

struct client *pattern_show(struct scene *scene)
{
	struct client *client = scene_add_client(scene, ignore_line, NULL);
	struct screen *rows = add_screen(scene, client, "rows");
	bool glyphs_fit = scene->context.columns >= FIRST_GLYPH_COLUMN + GLYPH_SLOTS;
	struct screen *glyphs = glyphs_fit ? rows : add_screen(scene, client, "glyphs");

	scene->options.backlight = CHOICE_OPEN;
	scene->options.heartbeat = CHOICE_OFF;
	scene->turns.rotating = true;
	scene->shows_test_pattern = true;
	client->light = (struct light){ CHOICE_ON, LIGHT_BLINK };
	for (int y = 1; y <= scene->context.rows; y++) {
		put_row(rows, y);
		put_glyphs(glyphs, glyphs_fit ? FIRST_GLYPH_COLUMN : 1, y);
	}
	schedule_show(&scene->schedule, rows);
	return client;
}
