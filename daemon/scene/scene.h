/*
 * A scene holds everything that can be shown on one display and its mirrors. It owns the clients,
 * the messages, the incidents, the pages, the menu and the schedule, and connects them to each
 * other; the subfolders do not depend on it. Only the event loop's thread may use a scene or
 * anything in it.
 */
#ifndef SCENE_SCENE_H
#define SCENE_SCENE_H

#include "scene/incidents/incident.h"
#include "scene/key_routing.h"
#include "scene/pages/page.h"
#include "scene/screens/client.h"
#include "scene/triggers.h"

struct menu;
struct layout;

struct scene_setup {
	const char *name; /* of its first display */
	const struct scene_settings *settings;
	const struct time_source *time;
	struct budget *message_budget, *value_budget, *owned_value_budget;
	struct history *history;
	int columns, rows, cell_width;
	bool graphic;

	/* Called whenever scene_due() changes, except by scene_set_due(). May be NULL. */
	void (*on_due_changed)(void *context);
	void *context;
};

struct scene {
	const char *name;
	struct screen_context context;
	struct schedule schedule;
	struct turns turns;
	struct messages messages;
	struct incidents incidents;
	struct pages pages;
	struct triggers triggers;
	struct key_routing keys;
	TAILQ_HEAD(, layout) layouts; /* one for each view, which owns it */
	struct menu *menu;
	struct user_options options;
	bool only_plain_text; /* all of its displays have Driver=text */

	TAILQ_HEAD(, client) clients;
	int client_count, screen_count;

	struct screen *server_screen;
	bool had_connection; /* a connection has been accepted, which ends the Hello rows */
	bool shutting_down;  /* the GoodBye rows are being shown */

	const char *key_label; /* static text, shown in the corner after a rotation key */
	nanos key_label_until;
	nanos last_activity_at; /* of the last key, alert or prompt, for BacklightTimeout */
	bool shows_test_pattern;
	bool alerting; /* the current screen is an alert or a prompt */
};

/*
 * Copies *setup, but borrows what it points to, which must outlive the scene. Never returns NULL.
 * Free the result with scene_free().
 */
struct scene *scene_new(const struct scene_setup *setup);

/* Remove its clients and free its views first. Accepts NULL. */
void scene_free(struct scene *scene);

/* Call after the settings change. This undoes what the user has changed in the menu. */
void scene_apply_settings(struct scene *scene);

/* For a display that has turned out to have another size. Clients' screens keep the old one. */
void scene_resize(struct scene *scene, int columns, int rows);

/*
 * Adds a client, which the scene owns until scene_remove_client(). connection is the argument for
 * send, and is borrowed for as long as the client exists.
 */
struct client *scene_add_client(struct scene *scene, client_send_fn *send, void *connection);

/* Frees the client and all that it owns. Accepts a NULL client. */
void scene_remove_client(struct scene *scene, struct client *client);

/*
 * Adds a screen to the client, which owns it, and to the schedule. id is copied, and the client
 * must not have a screen with that id already.
 */
struct screen *scene_add_screen(struct scene *scene, struct client *client, const char *id);

/* Frees a client's screen. If it was the current one, another is chosen at once. */
void scene_remove_screen(struct scene *scene, struct screen *screen);

/*
 * Makes the current screen follow the commands so far. They may have come in the same write as the
 * one that needs it, before any redraw.
 */
void scene_settle(struct scene *scene);

/*
 * Lets the current screen's source update it, and lay it out for each display. Returns when to do
 * that again, or NEVER.
 */
nanos scene_update_current(struct scene *scene);

/* Reviews the values that are due, and ends the incidents and messages that have expired. Returns
 * when to call again. */
nanos scene_expire(struct scene *scene);

/* Returns the current screen's message if that is at alert priority, or else NULL. */
struct message *scene_alert_on_show(struct scene *scene);

/* Records that a connection has been accepted, which ends the Hello rows. */
void scene_note_connection(struct scene *scene);

/* Shows the GoodBye rows. Nothing else is shown after this. */
void scene_shut_down(struct scene *scene);

/*
 * Expires messages, updates the daemon's own screens and chooses the current screen. Returns when
 * to call again, or NEVER. The caller must then advance the scene's views, which may need an
 * earlier time, and pass the earliest time to scene_set_due().
 */
nanos scene_advance(struct scene *scene);

/* Replaces all pending redraw requests with this time, without calling on_due_changed. */
void scene_set_due(struct scene *scene, nanos due);

/* Returns when scene_advance() should next be called, or NEVER. */
nanos scene_due(const struct scene *scene);

#endif
