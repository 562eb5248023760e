/* Who holds which key, and where a key press goes. */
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

void keys_press(struct scene *scene, const char *name);

#endif
