/* The screen that shows when nothing else does: Hello, the count of clients, GoodBye. */
#ifndef SCENE_SERVER_SCREEN_H
#define SCENE_SERVER_SCREEN_H

struct scene;

void server_screen_update(struct scene *scene);

/* Gives way to messages, or comes back. Call whenever their priorities change. */
void server_screen_update_priority(struct scene *scene);

#endif
