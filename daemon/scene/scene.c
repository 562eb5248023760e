#include "scene/scene.h"

#include "scene/incidents/alerts.h"
#include "scene/layout/cell_page.h"
#include "scene/layout/message_layout.h"
#include "scene/menu/menu.h"
#include "scene/server_screen.h"
#include "scene/typeset/tile_page.h"
#include "scene/typeset/typeset_message.h"
#include "type/typeface.h"

#include <assert.h>
#include <stdlib.h>

/* Updates the server screen's priority at once, so that some screen is always visible. */
static void on_messages_changed(void *scene)
{
	server_screen_update_priority(scene);
}

static void on_message_removed(void *scene, const struct message *message, bool has_expired)
{
	incidents_note_removal(&((struct scene *)scene)->incidents, message, has_expired);
}

static nanos lay_out_message(struct screen *screen, struct layout *layout)
{
	const struct scene *scene = CONTAINER_OF(screen->context, struct scene, context);
	const struct message *message = screen->owner;

	if (layout->version != message->version)
		layout_set_typeset(layout, typeset_message_is_wanted(layout, message));
	return (layout->is_typeset ? typeset_message : message_lay_out)(
		layout, message, alerts_place(&scene->incidents, screen));
}

static enum tone tone_of_message(const struct screen *screen)
{
	const struct message *message = screen->owner;

	return screen_is_alert(screen) ? severity_tone(alert_severity(&message->alert))
				       : TONE_NORMAL;
}

static const struct screen_source message_source = { TURNS_OF_A_MESSAGE, .lay_out = lay_out_message,
						     .tone = tone_of_message };

static void update_page(struct screen *screen)
{
	page_follow_turn(screen->owner);
}

static nanos lay_out_page(struct screen *screen, struct layout *layout)
{
	layout_set_typeset(layout, tile_page_is_wanted(layout, screen->owner));
	return page_lay_out(layout, screen->owner,
			    layout->is_typeset ? &tile_arranger : &cell_arranger);
}

static const struct screen_source page_source = { TURNS_OF_A_PAGE, .update = update_page,
						  .lay_out = lay_out_page };

struct scene *scene_new(const struct scene_setup *setup)
{
	struct scene *scene = alloc_zeroed(sizeof(*scene));

	scene->name = setup->name;
	scene->context = (struct screen_context){
		.settings = setup->settings,
		.time = setup->time,
		.columns = setup->columns,
		.rows = setup->rows,
		.cell_width = setup->cell_width,
		.graphic = setup->graphic,
		.redraw = { setup->time, NEVER, setup->on_due_changed, setup->context },
	};
	scene->last_activity_at = context_now(&scene->context);
	scene->key_label_until = scene->keys.last_key_at = LONG_AGO;
	TAILQ_INIT(&scene->clients);
	TAILQ_INIT(&scene->layouts);
	schedule_init(&scene->schedule, &scene->context);
	turns_init(&scene->turns, &scene->schedule);
	messages_init(&scene->messages, &scene->turns, setup->message_budget,
		      (struct message_callbacks){ &message_source, on_messages_changed,
						  on_message_removed, scene });
	incidents_init(&scene->incidents, scene->name, &scene->messages, setup->history);
	pages_init(&scene->pages,
		   &(struct page_setup){ &scene->incidents, &page_source, setup->value_budget,
					 setup->owned_value_budget });
	triggers_init(&scene->triggers, &scene->turns, &message_source);
	scene->menu = menu_new(&scene->schedule, &scene->options);
	scene->server_screen = screen_new(&scene->context, NULL, "_server_screen");
	scene->schedule.idle_screen = scene->server_screen;
	schedule_add(&scene->schedule, scene->server_screen);
	scene_apply_settings(scene);
	server_screen_update(scene);
	return scene;
}

void scene_free(struct scene *scene)
{
	if (!scene)
		return;
	assert(!scene->client_count && !scene->screen_count);
	scene->context.redraw.on_due_changed = NULL;
	pages_clear(&scene->pages);
	incidents_forget(&scene->incidents);
	messages_clear(&scene->messages);
	menu_free(scene->menu);
	screen_free(scene->server_screen);
	redraw_reset(&scene->context.redraw, NEVER);
	free(scene);
}

void scene_apply_settings(struct scene *scene)
{
	const struct scene_settings *settings = scene->context.settings;

	scene->options = (struct user_options){ settings->backlight, settings->heartbeat,
						settings->title_speed };
	turns_end_hold(&scene->turns);
	menu_load_options(scene->menu);
	redraw_request(&scene->context.redraw);
}

void scene_resize(struct scene *scene, int columns, int rows)
{
	struct message *message;

	scene->context.columns = columns;
	scene->context.rows = rows;
	screen_reset(scene->server_screen);
	screen_take_context_size(scene->server_screen);
	menu_resize(scene->menu);
	TAILQ_FOREACH(message, &scene->messages.list, link)
		message_update(message);
}

struct client *scene_add_client(struct scene *scene, client_send_fn *send, void *connection)
{
	struct client *client = client_new(&scene->context, send, connection);

	TAILQ_INSERT_TAIL(&scene->clients, client, link);
	scene->client_count++;
	redraw_request(&scene->context.redraw);
	return client;
}

static void unschedule(struct map_entry *entry, void *context)
{
	struct scene *scene = context;

	schedule_remove(&scene->schedule, CONTAINER_OF(entry, struct screen, entry));
	scene->screen_count--;
}

void scene_remove_client(struct scene *scene, struct client *client)
{
	if (!client)
		return;
	map_visit(&client->screens, unschedule, scene);
	if (client->menu)
		menu_item_remove(client->menu);
	TAILQ_REMOVE(&scene->clients, client, link);
	scene->client_count--;
	client_free(client);
	redraw_request(&scene->context.redraw);
}

struct screen *scene_add_screen(struct scene *scene, struct client *client, const char *id)
{
	struct screen *screen = client_add_screen(client, id);

	scene->screen_count++;
	schedule_add(&scene->schedule, screen);
	return screen;
}

void scene_remove_screen(struct scene *scene, struct screen *screen)
{
	assert(screen->client);
	unschedule(&screen->entry, scene);
	client_remove_screen(screen->client, screen);
	if (!scene->schedule.current)
		turns_settle(&scene->turns);
}

void scene_note_connection(struct scene *scene)
{
	if (!scene->had_connection)
		redraw_request(&scene->context.redraw);
	scene->had_connection = true;
}

void scene_shut_down(struct scene *scene)
{
	triggers_dismiss(&scene->triggers);
	scene->shutting_down = true;
	scene->key_label_until = LONG_AGO;
	scene->last_activity_at = context_now(&scene->context);
	screen_reset(scene->server_screen);
	server_screen_update(scene);
	schedule_show(&scene->schedule, scene->server_screen);
}

static nanos choose_screen(struct scene *scene)
{
	struct screen *timed_out = schedule_timed_out(&scene->schedule);

	if (timed_out)
		scene_remove_screen(scene, timed_out);
	alerts_choose_shown(&scene->incidents);
	return turns_advance(&scene->turns);
}

void scene_settle(struct scene *scene)
{
	alerts_choose_shown(&scene->incidents);
	turns_settle(&scene->turns);
}

nanos scene_expire(struct scene *scene)
{
	nanos due = pages_advance(&scene->pages);

	due = earlier(due, incidents_expire(&scene->incidents));
	return earlier(due, messages_expire(&scene->messages));
}

struct message *scene_alert_on_show(struct scene *scene)
{
	scene_settle(scene);
	const struct screen *current = scene->schedule.current;

	return screen_is_alert(current) ? current->owner : NULL;
}

/*
 * Lays the screen out for each display, and gives it the time that the slowest takes to read.
 * Returns when to do it again, or NEVER.
 */
static nanos lay_out(struct scene *scene, struct screen *screen)
{
	struct layout *layout;
	nanos due = NEVER;
	int duration = 0;

	TAILQ_FOREACH(layout, &scene->layouts, link) {
		due = earlier(due, layout_update(layout, screen));
		duration = max_int(duration, layout->ticks_to_read);
	}
	/* This asks for another redraw, in which the turn gets its length. */
	if (screen->duration != duration)
		screen_mark_changed(screen);
	screen->duration = duration;
	return due;
}

/*
 * Only the current screen is laid out, so a flood of long messages costs no more than copying their
 * text.
 */
nanos scene_update_current(struct scene *scene)
{
	struct screen *current = scene->schedule.current;
	struct layout *layout;

	TAILQ_FOREACH(layout, &scene->layouts, link)
		typeface_check_files(layout->metrics.typeface);
	if (current->source->update)
		current->source->update(current);
	if (current->source->lay_out)
		return lay_out(scene, current);
	TAILQ_FOREACH(layout, &scene->layouts, link)
		layout_forget(layout);
	return NEVER;
}

nanos scene_advance(struct scene *scene)
{
	nanos now = context_now(&scene->context);

	scene_set_due(scene, NEVER);
	if (scene->shutting_down)
		return NEVER;

	nanos due = scene_expire(scene);

	due = earlier(due, triggers_expire(&scene->triggers));
	server_screen_update_priority(scene);
	due = earlier(due, menu_close_if_idle(scene->menu, scene->keys.last_key_at));
	due = earlier(due, choose_screen(scene));
	if (scene->server_screen->is_current)
		server_screen_update(scene);

	bool alerting = scene->schedule.current->priority == PRIORITY_ALERT || scene->turns.cover;

	due = earlier(due, scene_update_current(scene));
	if (scene->alerting && !alerting)
		scene->last_activity_at = now;
	scene->alerting = alerting;
	if (now < scene->key_label_until)
		due = earlier(due, scene->key_label_until);
	/* The steps above may have asked for another redraw. */
	return earlier(due, scene_due(scene));
}

void scene_set_due(struct scene *scene, nanos due)
{
	redraw_reset(&scene->context.redraw, due);
}

nanos scene_due(const struct scene *scene)
{
	return scene->context.redraw.due;
}
