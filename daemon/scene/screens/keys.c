#include "scene/screens/keys.h"

#include "scene/menu/menu.h"
#include "scene/scene.h"

#include <stdlib.h>
#include <string.h>

/* The scene, each client and each screen keep these by name. */
struct key_reservation {
	struct map_entry entry;
	struct client *exclusive; /* in the scene's map only */
	int64_t count;
	char name[];
};

static struct key_reservation *find(const struct map *reservations, const char *name)
{
	return MAP_GET(reservations, name, struct key_reservation);
}

/* payer, if any, is charged for each different name. */
static struct key_reservation *take(struct map *reservations, const char *name,
				    struct client *owner)
{
	struct key_reservation *reservation = find(reservations, name);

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

static void discard(struct map_entry *entry, void *context)
{
	struct key_reservation *reservation = CONTAINER_OF(entry, struct key_reservation, entry);
	struct client *owner = context;

	if (owner) {
		owner->key_count--;
		owner->text_bytes -= (int)strlen(reservation->name);
	}
	free(reservation);
}

static bool release(struct map *reservations, const char *name, int64_t count, struct client *owner)
{
	struct key_reservation *reservation = find(reservations, name);

	if (!reservation)
		return false;
	reservation->count -= count;
	if (!reservation->count) {
		map_remove(reservations, &reservation->entry);
		discard(&reservation->entry, owner);
	}
	return true;
}

/* The first of the roles from..to - 1 that the settings give to this key, or -1. */
static int role_of(const struct scene *scene, const char *name, int from, int to)
{
	for (int role = from; *name && role < to; role++)
		if (!strcmp(scene->settings->keys[role], name))
			return role;
	return -1;
}

bool keys_reserve(struct client *client, const char *name, bool exclusive)
{
	struct scene *scene = client->scene;
	struct key_reservation *reservation = find(&scene->keys, name);
	int role = role_of(scene, name, 0, MENU_KEY_ROLES);

	if (role == MENU_KEY || (reservation && reservation->exclusive) ||
	    (exclusive && (reservation || role >= 0)))
		return false;
	take(&scene->keys, name, NULL)->exclusive = exclusive ? client : NULL;
	take(&client->keys, name, client);
	return true;
}

void keys_release(struct client *client, const char *name)
{
	if (release(&client->keys, name, 1, client))
		release(&client->scene->keys, name, 1, NULL);
}

static void release_all(struct map_entry *entry, void *context)
{
	struct client *client = context;

	release(&client->scene->keys, entry->name,
		CONTAINER_OF(entry, struct key_reservation, entry)->count, NULL);
	discard(entry, client);
}

void keys_clear_client(struct client *client)
{
	map_clear(&client->keys, release_all, client);
}

void keys_add_to_screen(struct screen *screen, const char *name)
{
	take(&screen->keys, name, screen->client)->count = 1;
}

bool keys_remove_from_screen(struct screen *screen, const char *name)
{
	return release(&screen->keys, name, 1, screen->client);
}

void keys_clear_screen(struct screen *screen)
{
	map_clear(&screen->keys, discard, screen->client);
}

static bool offer_to_clients(const struct scene *scene, const char *name)
{
	const struct key_reservation *reservation = find(&scene->keys, name);
	const struct screen *screen = scene->schedule.current;

	if (reservation && reservation->exclusive)
		client_tell(reservation->exclusive, "key %s", name);
	else if (find(&screen->keys, name))
		client_tell(screen->client, "key %s %s", name, screen->id);
	else if (screen->client && find(&screen->client->keys, name))
		client_tell(screen->client, "key %s", name);
	else
		return false;
	return true;
}

static void press_server_key(struct scene *scene, int role)
{
	if (role == ROTATE_KEY) {
		scene->schedule.rotating = !scene->schedule.rotating;
		scene_show_notice(scene, scene->schedule.rotating ? "| Rotate" : "| Hold");
	} else if (role >= 0) {
		schedule_step(scene, role == NEXT_KEY);
		scene_show_notice(scene, role == NEXT_KEY ? "| Next" : "| Prev");
	}
}

void keys_press(struct scene *scene, const char *name)
{
	int role = role_of(scene, name, 0, MENU_KEY_ROLES);

	scene->last_activity_at = scene->now;
	scene_request_redraw(scene);
	schedule_leave_hidden(scene);
	if (role != MENU_KEY && offer_to_clients(scene, name))
		return;
	if (role == MENU_KEY || menu_is_open(scene->menu))
		menu_press(scene->menu, role, name);
	else
		press_server_key(scene, role_of(scene, name, MENU_KEY_ROLES, KEY_ROLES));
}
