/* Records which clients and screens have reserved which keys. Key names are copied. */
#ifndef SCENE_SCREENS_KEYS_H
#define SCENE_SCREENS_KEYS_H

#include "scene/screens/client.h"

/*
 * Reserves a key. Reservations are counted, so each needs its own keys_release(). Returns false for
 * the menu key and for a key that is reserved exclusively. An exclusive request also fails if the
 * key is reserved at all, has a trigger, or is one of those that the menu uses.
 */
bool keys_reserve(struct client *client, const char *name, bool exclusive);

/* Undoes one keys_reserve(). Does nothing if the client has not reserved the key. */
void keys_release(struct client *client, const char *name);

/* Releases everything that keys_reserve() has reserved for the client. */
void keys_clear_client(struct client *client);

/*
 * A screen's keys go to its client only while the screen is current. They are not counted, so
 * adding one twice has no further effect. Removing returns false if the key was not added.
 */
void keys_add_to_screen(struct screen *screen, const char *name);
bool keys_remove_from_screen(struct screen *screen, const char *name);
void keys_clear_screen(struct screen *screen);

/* The client that has reserved this key exclusively, or NULL. */
struct client *keys_exclusive_holder(const struct screen_context *context, const char *name);

/* Returns the first enum key_role from `from` to `to` - 1 that is set to this key, or -1. */
int keys_role(const struct scene_settings *settings, const char *name, int from, int to);

static inline bool key_has_role(const struct scene_settings *settings, const char *name,
				enum key_role role)
{
	return keys_role(settings, name, (int)role, (int)role + 1) >= 0;
}

#endif
