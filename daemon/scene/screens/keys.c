#include "scene/screens/keys.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* The scene, each client and each screen have a map of these, by key name. */
struct key_reservation {
	struct map_entry entry;
	struct client *exclusive; /* in the scene's map only */
	int64_t count;
	char name[];
};

static struct key_reservation *find_reservation(const struct map *reservations, const char *name)
{
	return MAP_GET(reservations, name, struct key_reservation);
}

/* Counts one more reservation. Each distinct name counts towards the limits of owner, if any. */
static struct key_reservation *add_reservation(struct map *reservations, const char *name,
					       struct client *owner)
{
	struct key_reservation *reservation = find_reservation(reservations, name);

	if (!reservation) {
		reservation = alloc_zeroed(sizeof(*reservation) + strlen(name) + 1);
		memcpy(reservation->name, name, strlen(name) + 1);
		map_add(reservations, &reservation->entry, reservation->name);
		if (owner) {
			owner->key_count++;
			owner->text_bytes += (int)strlen(name);
		}
	}
	reservation->count++;
	return reservation;
}

static void free_reservation(struct map_entry *entry, void *context)
{
	struct key_reservation *reservation = CONTAINER_OF(entry, struct key_reservation, entry);
	struct client *owner = context;

	if (owner) {
		owner->key_count--;
		owner->text_bytes -= (int)strlen(reservation->name);
	}
	free(reservation);
}

/* Takes count off a reservation, and frees it at zero. Returns false if there is none. */
static bool release_reservation(struct map *reservations, const char *name, int64_t count,
				struct client *owner)
{
	struct key_reservation *reservation = find_reservation(reservations, name);

	if (!reservation)
		return false;
	assert(reservation->count >= count);
	reservation->count -= count;
	if (!reservation->count) {
		map_remove(reservations, &reservation->entry);
		free_reservation(&reservation->entry, owner);
	}
	return true;
}

int keys_role(const struct scene_settings *settings, const char *name, int from, int to)
{
	for (int role = from; *name && role < to; role++)
		if (!strcmp(settings->keys[role], name))
			return role;
	return -1;
}

bool keys_reserve(struct client *client, const char *name, bool exclusive)
{
	struct screen_context *context = client->context;
	struct key_reservation *reservation = find_reservation(&context->key_reservations, name);
	int role = keys_role(context->settings, name, 0, MENU_KEY_ROLES);

	if (role == MENU_KEY || (reservation && reservation->exclusive) ||
	    (exclusive && (reservation || role >= 0 || map_find(&context->triggers, name))))
		return false;
	add_reservation(&context->key_reservations, name, NULL)->exclusive =
		exclusive ? client : NULL;
	add_reservation(&client->keys, name, client);
	return true;
}

void keys_release(struct client *client, const char *name)
{
	if (release_reservation(&client->keys, name, 1, client))
		release_reservation(&client->context->key_reservations, name, 1, NULL);
}

static void release_client_reservation(struct map_entry *entry, void *context)
{
	struct client *client = context;

	release_reservation(&client->context->key_reservations, entry->name,
			    CONTAINER_OF(entry, struct key_reservation, entry)->count, NULL);
	free_reservation(entry, client);
}

void keys_clear_client(struct client *client)
{
	map_clear(&client->keys, release_client_reservation, client);
}

void keys_add_to_screen(struct screen *screen, const char *name)
{
	add_reservation(&screen->keys, name, screen->client)->count = 1;
}

bool keys_remove_from_screen(struct screen *screen, const char *name)
{
	return release_reservation(&screen->keys, name, 1, screen->client);
}

void keys_clear_screen(struct screen *screen)
{
	map_clear(&screen->keys, free_reservation, screen->client);
}

struct client *keys_exclusive_holder(const struct screen_context *context, const char *name)
{
	const struct key_reservation *reservation =
		find_reservation(&context->key_reservations, name);

	return reservation ? reservation->exclusive : NULL;
}
