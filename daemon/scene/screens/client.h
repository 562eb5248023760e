/* A program that has said hello, and everything it owns. */
#ifndef SCENE_SCREENS_CLIENT_H
#define SCENE_SCREENS_CLIENT_H

#include "scene/screens/screen.h"

struct menu_item;

/* Delivers one line that the client did not ask for. It must not call back into the scene. */
typedef void client_send_fn(void *context, const char *line);

struct client {
	TAILQ_ENTRY(client) link;
	struct scene *scene;
	client_send_fn *send;
	void *context;
	char *name;
	struct map screens, glyphs, keys, menu_items;
	struct menu_item *menu;
	struct light light;
	nanos active_at; /* its last command */
	int widget_count, key_count;
	int text_bytes;	 /* of all that it has sent and we keep */
	int value_bytes; /* how much more its widgets' values take than their text */
};

/* At least what a screen or a menu item takes, without its text. */
#define CLIENT_OBJECT_MEMORY 512

struct client *client_new(struct scene *scene, client_send_fn *send, void *context);
void client_free(struct client *client); /* accepts NULL */

/* An estimate, on the high side, of the bytes that the client's objects take. */
int client_memory(const struct client *client);

void client_tell(const struct client *client, const char *format, ...) PRINTF_LIKE(2, 3);

/* Replaces a string that counts towards the client's text. Both client and text may be NULL. */
void client_store(struct client *client, char **slot, const char *text);

struct screen *client_find_screen(const struct client *client, const char *id);
struct screen *client_add_screen(struct client *client, const char *id);
void client_remove_screen(struct client *client, struct screen *screen);

/* Defines a glyph, or redraws it wherever it is in use. */
void client_set_glyph(struct client *client, const char *name, dots picture);

#endif
