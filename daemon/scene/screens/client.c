#include "scene/screens/client.h"

#include "scene/screens/keys.h"
#include "widgets/types.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct client *client_new(struct screen_context *context, client_send_fn *send, void *connection)
{
	struct client *client = alloc_zeroed(sizeof(*client));

	assert(send);
	client->context = context;
	client->send = send;
	client->connection = connection;
	client->light.base = CHOICE_OPEN;
	return client;
}

static void release_screen(struct map_entry *entry, void *context)
{
	struct screen *screen = CONTAINER_OF(entry, struct screen, entry);
	struct client *client = screen->client;

	assert(!screen->is_current);
	keys_clear_screen(screen);
	client_set_text(client, &screen->name, NULL);
	client->text_bytes -= (int)strlen(screen->id);
	screen_free(screen);
}

static void release_glyph(struct map_entry *entry, void *context)
{
	free(CONTAINER_OF(entry, struct client_glyph, entry));
}

void client_free(struct client *client)
{
	assert(!client->menu && !client->menu_items.count);
	map_clear(&client->screens, release_screen, NULL);
	map_clear(&client->glyphs, release_glyph, NULL);
	keys_clear_client(client);
	free(client->name);
	free(client);
}

int client_memory(const struct client *client)
{
	/*
	 * The size of a widget without its drawable, a key or a glyph, including the overhead of
	 * malloc and the hash table.
	 */
	const int small_object = (int)sizeof(struct widget) + 64;

	return client->text_bytes + client->drawable_bytes +
	       (client->screens.count + client->menu_items.count) * CLIENT_OBJECT_MEMORY +
	       (client->widget_count + client->key_count + client->glyphs.count) * small_object;
}

void client_send_event(const struct client *client, const char *format, ...)
{
	char line[2 * MAX_LINE + 64];
	va_list args;

	if (!client)
		return;
	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	client->send(client->connection, line);
}

void client_set_text(struct client *client, char **slot, const char *text)
{
	char *copy = text ? alloc_string(text) : NULL;

	if (client && copy)
		client->text_bytes += (int)strlen(copy);
	if (client && *slot)
		client->text_bytes -= (int)strlen(*slot);
	free(*slot);
	*slot = copy;
}

struct screen *client_find_screen(const struct client *client, const char *id)
{
	return MAP_GET(&client->screens, id, struct screen);
}

struct screen *client_add_screen(struct client *client, const char *id)
{
	struct screen *screen = screen_new(client->context, client, id);

	map_add(&client->screens, &screen->entry, screen->id);
	client->text_bytes += (int)strlen(id);
	return screen;
}

void client_remove_screen(struct client *client, struct screen *screen)
{
	assert(screen->client == client);
	map_remove(&client->screens, &screen->entry);
	release_screen(&screen->entry, NULL);
}

static void refresh_icons(struct map_entry *entry, void *glyph)
{
	struct screen *screen = CONTAINER_OF(entry, struct screen, entry);

	for (struct widget *widget = screen->root; widget; widget = screen_next_widget(widget)) {
		struct drawable *drawable = icon_refresh(widget->drawable, glyph);

		if (drawable)
			screen_set_widget(screen, widget, drawable, widget->cost);
	}
}

void client_set_glyph(struct client *client, const char *name, dots picture)
{
	struct client_glyph *glyph = MAP_GET(&client->glyphs, name, struct client_glyph);

	if (!glyph) {
		glyph = alloc_zeroed(sizeof(*glyph) + strlen(name) + 1);
		memcpy(glyph->name, name, strlen(name) + 1);
		glyph->picture = picture;
		map_add(&client->glyphs, &glyph->entry, glyph->name);
		client->text_bytes += (int)strlen(name);
	} else if (glyph->picture != picture) {
		glyph->picture = picture;
		map_visit(&client->screens, refresh_icons, glyph);
	}
}
