/*
 * Everything that competes for one display and its mirrors. Nothing here reads a clock: the caller
 * sets `now` before any change, and calls scene_advance() when `due` has come.
 */
#ifndef SCENE_SCENE_H
#define SCENE_SCENE_H

#include "scene/schedule/schedule.h"
#include "scene/screens/client.h"

struct menu;
struct message;

struct scene_shape {
	const char *name; /* of its first display */
	int columns, rows, cell_width;
	bool graphic;
};

struct scene {
	const struct scene_settings *settings;
	const char *name;
	int columns, rows, cell_width;
	bool graphic;
	bool only_plain_text; /* each of its displays is a Driver=text */

	/* These follow from its first display. */
	enum text_mode widget_text, message_text;
	nanos response_time;

	nanos now;
	nanos due;		     /* when scene_advance() is wanted */
	void (*wake)(void *context); /* told whenever `due` moves */
	void *wake_context;
	uint64_t serials;

	/* While the last touch is one widget's: its value before, and when the scene was due then.
	 */
	struct {
		const struct widget *widget;
		struct value *value;
		nanos due;
	} undo;

	struct schedule schedule;
	TAILQ_HEAD(, client) clients;
	int client_count, screen_count;
	struct map keys;
	struct menu *menu;

	TAILQ_HEAD(, message) messages;
	struct map message_ids;
	uint64_t message_changes;
	int message_bytes;	  /* the sum of message_shared_bytes() over all parts */
	struct message *laid_out; /* the only one that has widgets, or NULL */

	struct screen *server_screen;
	bool visited;	    /* somebody has connected, which ends the Hello rows */
	bool shutting_down; /* the GoodBye rows are up */

	/* These start as the settings say, and the menu can change them. */
	enum choice backlight, heartbeat;
	int title_speed;

	const char *notice;
	nanos notice_until;
	nanos last_activity_at; /* the last key or alert */
	bool alerting;
};

/* Borrows settings and shape->name. */
struct scene *scene_new(const struct scene_settings *settings, const struct scene_shape *shape,
			nanos now);

/* Its clients and views must be gone. Accepts NULL. */
void scene_free(struct scene *scene);

/* Call after the settings change. */
void scene_apply_settings(struct scene *scene);

/* Asks for a scene_advance() once the rest of this burst of changes is in. */
void scene_request_redraw(struct scene *scene);

/* The same for a widget's new value, but takes the request back if it is set back. Takes over old.
 */
void scene_request_widget_redraw(struct scene *scene, const struct widget *widget,
				 struct value *old);

/* Does what is due. Returns when to call again, or NEVER. */
nanos scene_advance(struct scene *scene, nanos now);

void scene_note_visitor(struct scene *scene);
void scene_show_notice(struct scene *scene, const char *notice);

/* Puts up the GoodBye rows for good. */
void scene_shut_down(struct scene *scene);

static inline nanos scene_tick(const struct scene *scene)
{
	return scene->settings->tick_micros * MICROSECOND;
}

#endif
