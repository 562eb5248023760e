/*
 * A program that has said hello, and the screens, glyphs and keys that it owns. Commands add and
 * remove clients and their screens through scene.h, which also keeps the schedule and the menu
 * right.
 */
#ifndef SCENE_SCREENS_CLIENT_H
#define SCENE_SCREENS_CLIENT_H

#include "scene/screens/screen.h"

/* At least what a screen or a menu item takes in memory, without its text. */
#define CLIENT_OBJECT_MEMORY 512

struct menu_item;

/* Delivers one line that the client did not ask for. It must not call back into the scene. */
typedef void client_send_fn(void *connection, const char *line);

struct client {
	TAILQ_ENTRY(client) link; /* in the scene's list */
	struct screen_context *context;
	client_send_fn *send;
	void *connection; /* the argument for send */
	char *name;	  /* NULL until it gives one */
	struct map screens, glyphs, keys;
	struct light light;
	nanos active_at; /* the time of its last command */

	/* The menu owns these items, and keeps both fields. */
	struct map menu_items;
	struct menu_item *menu; /* its own branch, or NULL */

	int widget_count, key_count;
	int text_bytes;	 /* of all the text that it has sent and that is still kept */
	int value_bytes; /* how much more its widgets' values take than their text */
};

/* Borrows context and connection. Free the result with client_free(). */
struct client *client_new(struct screen_context *context, client_send_fn *send, void *connection);

/* Frees its screens too. They must have left the schedule, and its items the menu. */
void client_free(struct client *client);

/* An estimate, on the high side, of the bytes that the client's objects take. */
int client_memory(const struct client *client);

/* Sends an event such as `listen`. Does nothing if client is NULL, as it is for the daemon's
 * screens. */
void client_send_event(const struct client *client, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * Frees *slot and stores a copy of text there, counting it towards the client's text. Both client
 * and text may be NULL.
 */
void client_store(struct client *client, char **slot, const char *text);

/* The client owns its screens. Finding gives NULL if there is none; adding needs an id that is new.
 */
struct screen *client_find_screen(const struct client *client, const char *id);
struct screen *client_add_screen(struct client *client, const char *id);

/* Frees the screen, which must have left the schedule. */
void client_remove_screen(struct client *client, struct screen *screen);

/* Defines a glyph, or changes it wherever it is in use. */
void client_set_glyph(struct client *client, const char *name, dots picture);

#endif
