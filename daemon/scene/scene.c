#include "scene/scene.h"

#include "scene/menu/menu.h"
#include "scene/messages/message.h"
#include "scene/messages/message_layout.h"
#include "scene/pacing/delivery.h"
#include "scene/server_screen.h"

#include <stdlib.h>

#define NOTICE_TICKS 4

struct scene *scene_new(const struct scene_settings *settings, const struct scene_shape *shape,
			nanos now)
{
	struct scene *scene = alloc_zeroed(sizeof(*scene));

	scene->settings = settings;
	scene->name = shape->name;
	scene->columns = shape->columns;
	scene->rows = shape->rows;
	scene->cell_width = shape->cell_width;
	scene->graphic = shape->graphic;
	scene->now = scene->last_activity_at = now;
	scene->due = NEVER;
	scene->notice_until = LONG_AGO;
	TAILQ_INIT(&scene->clients);
	TAILQ_INIT(&scene->messages);
	schedule_init(&scene->schedule);
	scene->menu = menu_new(scene);
	scene->server_screen = screen_new(scene, NULL, "_server_screen");
	schedule_add(scene, scene->server_screen);
	scene_apply_settings(scene);
	server_screen_update(scene);
	return scene;
}

static void forget_undo(struct scene *scene)
{
	value_drop(scene->undo.value);
	scene->undo.widget = NULL;
	scene->undo.value = NULL;
}

void scene_free(struct scene *scene)
{
	if (!scene)
		return;
	scene->wake = NULL;
	while (!TAILQ_EMPTY(&scene->messages))
		message_remove(TAILQ_FIRST(&scene->messages));
	menu_free(scene->menu);
	screen_free(scene->server_screen);
	forget_undo(scene);
	free(scene);
}

void scene_apply_settings(struct scene *scene)
{
	scene->backlight = scene->settings->backlight;
	scene->heartbeat = scene->settings->heartbeat;
	scene->title_speed = scene->settings->title_speed;
	scene->schedule.rotating = scene->settings->auto_rotate;
	menu_show_settings(scene->menu);
	scene_request_redraw(scene);
}

static void set_due(struct scene *scene, nanos due)
{
	bool moved = due != scene->due;

	forget_undo(scene);
	scene->due = due;
	if (moved && scene->wake)
		scene->wake(scene->wake_context);
}

void scene_request_redraw(struct scene *scene)
{
	set_due(scene, earlier(scene->due, scene->now + BATCH_TIME));
}

void scene_request_widget_redraw(struct scene *scene, const struct widget *widget,
				 struct value *old)
{
	nanos due = scene->due;

	if (scene->undo.widget != widget) {
		scene_request_redraw(scene);
		scene->undo.widget = widget;
		scene->undo.value = old;
		scene->undo.due = due;
		return;
	}
	value_drop(old);
	if (value_equal(widget->value, scene->undo.value))
		set_due(scene, scene->undo.due);
}

nanos scene_advance(struct scene *scene, nanos now)
{
	scene->now = now;
	scene->due = NEVER;
	if (scene->shutting_down)
		return NEVER;

	nanos due = messages_expire(scene);

	server_screen_update(scene);
	menu_update(scene->menu);
	due = earlier(due, schedule_advance(scene));
	/* Only on show, so that a flood of long messages costs no more than copying them. */
	if (scene->schedule.current->is_message)
		message_lay_out(message_find(scene, scene->schedule.current->id));

	bool alerting = scene->schedule.current->priority == PRIORITY_ALERT;

	if (scene->alerting && !alerting)
		scene->last_activity_at = now;
	scene->alerting = alerting;
	forget_undo(scene);
	return earlier(earlier(due, scene->due),
		       now < scene->notice_until ? scene->notice_until : NEVER);
}

void scene_note_visitor(struct scene *scene)
{
	if (!scene->visited)
		scene_request_redraw(scene);
	scene->visited = true;
}

void scene_show_notice(struct scene *scene, const char *notice)
{
	scene->notice = notice;
	scene->notice_until = scene->now + NOTICE_TICKS * scene_tick(scene);
	scene_request_redraw(scene);
}

void scene_shut_down(struct scene *scene)
{
	scene->shutting_down = true;
	scene->notice_until = LONG_AGO;
	scene->last_activity_at = scene->now;
	screen_renew(scene->server_screen);
	server_screen_update(scene);
	schedule_show(scene, scene->server_screen);
}
