/* Which clients and screens have reserved which keys. Names are copied. */
#ifndef SCENE_SCREENS_KEYS_H
#define SCENE_SCREENS_KEYS_H

#include "scene/screens/client.h"

/* Reservations stack. False if the key is held in a way that conflicts. */
bool keys_reserve(struct client *client, const char *name, bool exclusive);
void keys_release(struct client *client, const char *name);
void keys_clear_client(struct client *client);

/* Keys that count only while one screen shows. Removing gives false if the key was not added. */
void keys_add_to_screen(struct screen *screen, const char *name);
bool keys_remove_from_screen(struct screen *screen, const char *name);
void keys_clear_screen(struct screen *screen);

/* The client that has reserved this key exclusively, or NULL. */
struct client *keys_exclusive_holder(const struct screen_context *context, const char *name);

/* The first enum key_role in from..to - 1 that the settings give to this key, or -1. */
int keys_role(const struct scene_settings *settings, const char *name, int from, int to);

#endif
