#include "scene/keys.h"

#include "scene/menu/menu.h"
#include "scene/scene.h"

#include <stdlib.h>
#include <string.h>

/* The scene, each client and each screen keep these by name. */
struct hold {
	struct map_entry entry;
	struct client *exclusive; /* in the scene's map only */
	int64_t count;
	char name[];
};

static struct hold *find(const struct map *holds, const char *name)
{
	return MAP_GET(holds, name, struct hold);
}

/* payer, if any, is charged for each different name. */
static struct hold *take(struct map *holds, const char *name, struct client *payer)
{
	struct hold *hold = find(holds, name);

	if (!hold) {
		hold = alloc_zeroed(sizeof(*hold) + strlen(name) + 1);
		memcpy(hold->name, name, strlen(name) + 1);
		map_add(holds, &hold->entry, hold->name);
		if (payer) {
			payer->key_count++;
			payer->text_bytes += (int)strlen(name);
		}
	}
	hold->count++;
	return hold;
}

static void discard(struct map_entry *entry, void *context)
{
	struct hold *hold = CONTAINER_OF(entry, struct hold, entry);
	struct client *payer = context;

	if (payer) {
		payer->key_count--;
		payer->text_bytes -= (int)strlen(hold->name);
	}
	free(hold);
}

static bool give_up(struct map *holds, const char *name, int64_t count, struct client *payer)
{
	struct hold *hold = find(holds, name);

	if (!hold)
		return false;
	hold->count -= count;
	if (!hold->count) {
		map_remove(holds, &hold->entry);
		discard(&hold->entry, payer);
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
	struct hold *hold = find(&scene->keys, name);
	int role = role_of(scene, name, 0, MENU_KEY_ROLES);

	if (role == MENU_KEY || (hold && hold->exclusive) || (exclusive && (hold || role >= 0)))
		return false;
	take(&scene->keys, name, NULL)->exclusive = exclusive ? client : NULL;
	take(&client->keys, name, client);
	return true;
}

void keys_release(struct client *client, const char *name)
{
	if (give_up(&client->keys, name, 1, client))
		give_up(&client->scene->keys, name, 1, NULL);
}

static void release_all(struct map_entry *entry, void *context)
{
	struct client *client = context;

	give_up(&client->scene->keys, entry->name, CONTAINER_OF(entry, struct hold, entry)->count,
		NULL);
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
	return give_up(&screen->keys, name, 1, screen->client);
}

void keys_clear_screen(struct screen *screen)
{
	map_clear(&screen->keys, discard, screen->client);
}

static bool offer_to_clients(const struct scene *scene, const char *name)
{
	const struct hold *hold = find(&scene->keys, name);
	const struct screen *screen = scene->schedule.current;

	if (hold && hold->exclusive)
		client_tell(hold->exclusive, "key %s", name);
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

	scene->roused_at = scene->now;
	scene_touch(scene);
	schedule_leave_hidden(scene);
	if (role != MENU_KEY && offer_to_clients(scene, name))
		return;
	if (role == MENU_KEY || menu_is_open(scene->menu))
		menu_press(scene->menu, role, name);
	else
		press_server_key(scene, role_of(scene, name, MENU_KEY_ROLES, KEY_ROLES));
}
