/*
 * Everything that competes for one display and its mirrors. The scene owns the clients, the
 * messages, the menu and the schedule, and joins them to each other; the folders below know nothing
 * of it.
 */
#ifndef SCENE_SCENE_H
#define SCENE_SCENE_H

#include "scene/messages/message.h"
#include "scene/schedule/schedule.h"
#include "scene/screens/client.h"

struct menu;

struct scene_setup {
	const char *name; /* of its first display */
	const struct scene_settings *settings;
	const struct time_source *time;
	int columns, rows, cell_width;
	bool graphic;

	/* Called whenever scene_due() changes, except by scene_set_due(). May be NULL. */
	void (*on_due_moved)(void *context);
	void *context;
};

struct scene {
	const char *name;
	struct screen_context context;
	struct schedule schedule;
	struct messages messages;
	struct menu *menu;
	struct user_options options;
	bool only_plain_text; /* each of its displays is a Driver=text */

	TAILQ_HEAD(, client) clients;
	int client_count, screen_count;

	struct screen *server_screen;
	bool had_connection; /* somebody has connected, which ends the Hello rows */
	bool shutting_down;  /* the GoodBye rows are on show */

	const char *notice; /* a few words in the corner, after one of the rotation keys */
	nanos notice_until;
	nanos last_activity_at; /* of the last key or alert, for BacklightTimeout */
	bool alerting;		/* the current screen is an alert */
};

/* Borrows what setup points to. Free the result with scene_free(). */
struct scene *scene_new(const struct scene_setup *setup);

/* Its clients and views must be gone. Accepts NULL. */
void scene_free(struct scene *scene);

/* Call after the settings change. This undoes what the user has changed in the menu. */
void scene_apply_settings(struct scene *scene);

/* The scene owns the result, until scene_remove_client(). It borrows connection. */
struct client *scene_add_client(struct scene *scene, client_send_fn *send, void *connection);

/* Frees the client and all that it owns. Accepts a NULL client. */
void scene_remove_client(struct scene *scene, struct client *client);

/* Adds a screen to the client and to the schedule. The client must have none with this id. */
struct screen *scene_add_screen(struct scene *scene, struct client *client, const char *id);

/* Frees a client's screen. If it was the current one, another is chosen at once. */
void scene_remove_screen(struct scene *scene, struct screen *screen);

void scene_press_key(struct scene *scene, const char *name);

/* Somebody has connected. */
void scene_note_visitor(struct scene *scene);

/* Shows the GoodBye rows. Nothing else is shown after this. */
void scene_shut_down(struct scene *scene);

/*
 * Does what is due, and returns when more will be, or NEVER. Then advance the scene's views, which
 * may need an earlier time, and pass the result to scene_set_due().
 */
nanos scene_advance(struct scene *scene);
void scene_set_due(struct scene *scene, nanos due);

/* When scene_advance() is wanted, or NEVER. */
nanos scene_due(const struct scene *scene);

#endif
