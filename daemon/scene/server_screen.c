#include "scene/server_screen.h"

#include "scene/scene.h"
#include "widgets/types.h"

#include <stdio.h>
#include <string.h>

#define DURATION_TICKS 9

static void put_row(struct screen *screen, int x, int y, const char *text)
{
	char id[16];

	snprintf(id, sizeof(id), "%d", y);
	screen_put_text(screen, id, x, y, text);
}

static void put_rows(struct screen *screen, const struct text_list *rows)
{
	screen_put(screen, "title", NULL);
	for (int y = 1; y <= screen->context->rows; y++)
		put_row(screen, 1, y, y <= rows->count ? rows->item[y - 1] : "");
}

static void put_centred(struct screen *screen, int y, const char *text)
{
	put_row(screen, max_int(0, screen->width - (int)strlen(text)) / 2 + 1, y, text);
}

static void put_default_goodbye(struct screen *screen)
{
	int y = max_int(1, screen->height / 2);
	bool wide = screen->width >= 16;

	put_centred(screen, y, wide ? "Thanks for using" : "Thanks,");
	put_centred(screen, y + 1, wide ? "lcdmux!" : "bye!");
}

static void put_counts(const struct scene *scene, struct screen *screen)
{
	static const uint32_t title[] = U"LCDproc Server";
	char rows[2][48] = { "", "" };

	if (scene->context.rows > 2) {
		snprintf(rows[0], sizeof(rows[0]), "Clients: %d", scene->client_count);
		snprintf(rows[1], sizeof(rows[1]), "Screens: %d", scene->screen_count);
	} else {
		snprintf(rows[0], sizeof(rows[0]),
			 scene->context.columns < 16 ? "C: %d  S: %d" : "Cli: %d  Scr: %d",
			 scene->client_count, scene->screen_count);
	}
	screen_put(screen, "title", title_new(title, COUNT(title) - 1));
	for (int y = 1; y <= scene->context.rows; y++)
		put_row(screen, 1, y, y == 2 || y == 3 ? rows[y - 2] : "");
}

static enum priority priority_for(const struct scene *scene)
{
	if (schedule_count_from(&scene->schedule, PRIORITY_BACKGROUND).messages)
		return PRIORITY_HIDDEN;
	if (scene->context.settings->server_screen == SERVER_SCREEN_YES &&
	    !schedule_count_from(&scene->schedule, PRIORITY_HIDDEN).fallbacks)
		return PRIORITY_INFO;
	return PRIORITY_BACKGROUND;
}

void server_screen_update_priority(struct scene *scene)
{
	schedule_set_priority(&scene->schedule, scene->server_screen, priority_for(scene));
}

void server_screen_update(struct scene *scene)
{
	static const struct text_list no_rows;
	const struct scene_settings *settings = scene->context.settings;
	struct screen *screen = scene->server_screen;
	bool hello = !scene->had_connection && settings->hello.count;
	bool blank = settings->server_screen == SERVER_SCREEN_BLANK;

	screen->duration = DURATION_TICKS;
	screen->heartbeat = hello || blank ? CHOICE_OFF : CHOICE_OPEN;
	server_screen_update_priority(scene);
	if (scene->shutting_down && !settings->goodbye.count)
		put_default_goodbye(screen);
	else if (scene->shutting_down)
		put_rows(screen, &settings->goodbye);
	else if (hello)
		put_rows(screen, &settings->hello);
	else if (blank)
		put_rows(screen, &no_rows);
	else
		put_counts(scene, screen);
}
