/* Commands that add, delete and configure a client's screens. */
#include "commands/command.h"
#include "proto/number.h"

#include <string.h>

void run_screen_add(struct session *session, const struct tokens *args)
{
	if (client_find_screen(session->client, args->word[1])) {
		reply_error(session, "Screen already exists");
	} else if (!refuse_if_too_many(session, session->client->screens.count, MAX_SCREENS,
				       "screens") &&
		   !refuse_if_too_much_text(session, strlen(args->word[1]), 0)) {
		scene_add_screen(session->scene, session->client, args->word[1]);
		reply_success(session);
	}
}

void run_screen_del(struct session *session, const struct tokens *args)
{
	struct screen *screen = find_screen_or_refuse(session, args->word[1], "Unknown screen id");

	if (!screen)
		return;
	scene_remove_screen(session->scene, screen);
	reply_success(session);
}

/*
 * Each option's handler returns whether to reply `success`. Like LCDd, they ignore most bad values.
 */

static bool set_name(struct session *session, struct screen *screen, const char *value)
{
	if (refuse_if_too_much_text(session, strlen(value),
				    screen->name ? strlen(screen->name) : 0))
		return false;
	client_set_text(session->client, &screen->name, value);
	return true;
}

static int positive_or(const char *value, int fallback)
{
	return number_leading(value) > 0 ? number_leading(value) : fallback;
}

static bool set_width(struct session *session, struct screen *screen, const char *value)
{
	screen->width = positive_or(value, screen->width);
	return true;
}

static bool set_height(struct session *session, struct screen *screen, const char *value)
{
	screen_set_extent(screen, positive_or(value, screen->height), screen->duration);
	return true;
}

static bool set_duration(struct session *session, struct screen *screen, const char *value)
{
	screen_set_extent(screen, screen->height, positive_or(value, screen->duration));
	return true;
}

static bool set_timeout(struct session *session, struct screen *screen, const char *value)
{
	if (number_leading(value) > 0)
		schedule_set_timeout(&session->scene->schedule, screen, number_leading(value));
	return true;
}

static bool set_priority(struct session *session, struct screen *screen, const char *value)
{
	int priority = priority_parse(value);

	if (priority < 0)
		reply_error(session, "invalid argument at -priority");
	else
		schedule_set_priority(&session->scene->schedule, screen, priority);
	return priority >= 0;
}

static bool set_heartbeat(struct session *session, struct screen *screen, const char *value)
{
	static const char *const names[] = { "off", "on", "open", NULL };

	if (name_index(names, value) >= 0)
		screen->heartbeat = name_index(names, value);
	return true;
}

static bool set_fallback(struct session *session, struct screen *screen, const char *value)
{
	static const char *const names[] = { "off", "on", NULL };
	int choice = name_index(names, value);

	if (choice < 0)
		reply_error(session, "-fallback must be on or off");
	else
		schedule_set_fallback(&session->scene->schedule, screen, choice);
	return choice >= 0;
}

static bool set_text(struct session *session, struct screen *screen, const char *value)
{
	static const char *const names[] = { "widget", "message", NULL };
	int choice = name_index(names, value);

	if (choice < 0)
		reply_error(session, "-text must be widget or message");
	else
		screen->has_message_text = choice;
	return choice >= 0;
}

static bool set_backlight(struct session *session, struct screen *screen, const char *value)
{
	if (!strcmp(value, "open"))
		screen->light = (struct light){ CHOICE_OPEN, LIGHT_STEADY };
	else if (!light_apply(&screen->light, value))
		reply_error(session, "unknown backlight mode");
	return true;
}

static bool set_cursor(struct session *session, struct screen *screen, const char *value)
{
	static const char *const names[] = { "off", "on", "under", "block", NULL };

	if (name_index(names, value) >= 0)
		screen->cursor = name_index(names, value);
	return true;
}

static bool set_cursor_coordinate(struct session *session, int *coordinate, const char *value,
				  int max)
{
	int number = number_leading(value);

	if (number < 1 || number > max) {
		reply_error(session, "Cursor position outside screen");
		return false;
	}
	*coordinate = number;
	return true;
}

static bool set_cursor_x(struct session *session, struct screen *screen, const char *value)
{
	return set_cursor_coordinate(session, &screen->cursor_x, value, screen->width);
}

static bool set_cursor_y(struct session *session, struct screen *screen, const char *value)
{
	return set_cursor_coordinate(session, &screen->cursor_y, value, screen->height);
}

static const struct screen_option {
	const char *name;
	bool (*set)(struct session *session, struct screen *screen, const char *value);
} options[] = {
	{ "name", set_name },		{ "wid", set_width },
	{ "hgt", set_height },		{ "priority", set_priority },
	{ "duration", set_duration },	{ "timeout", set_timeout },
	{ "heartbeat", set_heartbeat }, { "backlight", set_backlight },
	{ "cursor", set_cursor },	{ "cursor_x", set_cursor_x },
	{ "cursor_y", set_cursor_y },	{ "fallback", set_fallback },
	{ "text", set_text },
};

static const struct screen_option *find_option(const char *word)
{
	for (int i = 0; i < COUNT(options); i++)
		if (!strcmp(options[i].name, skip_dash(word)))
			return &options[i];
	return NULL;
}

void run_screen_set(struct session *session, const struct tokens *args)
{
	if (args->count == 2) {
		reply_error(session, "What do you want to set?");
		return;
	}
	struct screen *screen = find_screen_or_refuse(session, args->word[1], "Unknown screen id");

	for (int i = 2; screen && i < args->count; i++) {
		const struct screen_option *option = find_option(args->word[i]);

		if (!option)
			reply_error(session, "invalid parameter");
		else if (++i == args->count)
			reply_error(session, "-%s requires a parameter", option->name);
		else if (option->set(session, screen, args->word[i]))
			reply_success(session);
		screen_mark_changed(screen);
	}
}
