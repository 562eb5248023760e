/* The daemon's own screen, which shows the Hello rows, the client counts or the GoodBye rows. */
#ifndef SCENE_SERVER_SCREEN_H
#define SCENE_SERVER_SCREEN_H

struct scene;

/* Brings the screen's contents and priority up to date with the scene. */
void server_screen_update(struct scene *scene);

/*
 * Hides the screen while any message is visible, and restores its priority otherwise. Call whenever
 * a message is added or removed, or its priority changes.
 */
void server_screen_update_priority(struct scene *scene);

#endif
