/*
 * The one place that decides what a key does. docs/buttons.md has the same order as a table. A
 * scene has one struct key_routing, and the functions here take the scene.
 */
#ifndef SCENE_KEY_ROUTING_H
#define SCENE_KEY_ROUTING_H

#include "scene/screens/key_press.h"
#include "util/base.h"

#include <sys/queue.h>

struct backlight;
struct scene;

/*
 * Hears of every press but a repeat, and takes none. The caller owns the struct, links it into
 * `watchers`, and unlinks it before freeing it.
 */
struct key_watcher {
	LIST_ENTRY(key_watcher) link;
	void (*notify)(struct key_watcher *watcher, const struct key_press *press);
};

struct key_routing {
	LIST_HEAD(, key_watcher) watchers;

	uint64_t presses;  /* so far, without the repeats */
	nanos last_key_at; /* of a press or a repeat */

	/* The last press of a button, and the rule that took it. No other gets its repeats. */
	char held_name[KEY_NAME_SIZE];
	int held_rule;
};

/* light is that of the display to which a button belongs, or NULL for a remote key. */
void scene_press_key(struct scene *scene, const struct key_press *press,
		     const struct backlight *light);

#endif
