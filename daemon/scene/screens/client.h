/*
 * A client is a program that has sent `hello`. It owns screens, glyphs and key reservations.
 * Commands add and remove clients and their screens through scene.h, which also updates the
 * schedule and the menu.
 */
#ifndef SCENE_SCREENS_CLIENT_H
#define SCENE_SCREENS_CLIENT_H

#include "scene/screens/screen.h"

/* An upper bound on the bytes that a screen or a menu item takes, not counting its text. */
#define CLIENT_OBJECT_MEMORY 512

struct menu_item;

/*
 * Delivers one line that the client did not ask for. line is valid only during the call. The
 * function must not call back into the scene.
 */
typedef void client_send_fn(void *connection, const char *line);

struct client {
	TAILQ_ENTRY(client) link; /* in the scene's list */
	struct screen_context *context;
	client_send_fn *send;
	void *connection; /* the argument for send */
	char *name;	  /* owned; NULL until the client sets a name */
	struct map screens, glyphs, keys;
	struct light light;
	nanos active_at; /* the time of its last command */

	/* The menu owns these items, and maintains both fields. */
	struct map menu_items;
	struct menu_item *menu; /* its own branch, or NULL */

	int widget_count, key_count;
	int text_bytes;	    /* of all the text that it has sent and that is still kept */
	int drawable_bytes; /* how much more its widgets' drawables take than their text */
};

/*
 * Borrows context and connection, which must outlive the client. send must not be NULL. Free the
 * result with client_free().
 */
struct client *client_new(struct screen_context *context, client_send_fn *send, void *connection);

/*
 * Frees the client with its screens, glyphs and key reservations. Remove its screens from the
 * schedule and its items from the menu first.
 */
void client_free(struct client *client);

/* An estimate, on the high side, of the bytes that the client's objects take. */
int client_memory(const struct client *client);

/*
 * Sends an event such as `listen`. Does nothing if client is NULL, as it is for the daemon's own
 * screens and menu items.
 */
void client_send_event(const struct client *client, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * Frees *slot and stores a copy of text there, counting it towards the client's text. Both client
 * and text may be NULL.
 */
void client_set_text(struct client *client, char **slot, const char *text);

/* Returns the client's screen with this id, or NULL. */
struct screen *client_find_screen(const struct client *client, const char *id);

/* Adds a screen, which the client owns. id is copied, and must be new to the client. */
struct screen *client_add_screen(struct client *client, const char *id);

/* Frees the screen. Remove it from the schedule first. */
void client_remove_screen(struct client *client, struct screen *screen);

/* Defines a glyph, or redefines it and updates the icons that use it. name is copied. */
void client_set_glyph(struct client *client, const char *name, dots picture);

#endif
