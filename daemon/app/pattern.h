/* --test-pattern: corners, row numbers, every glyph slot, and a blinking backlight. */
#ifndef APP_PATTERN_H
#define APP_PATTERN_H

#include "scene/scene.h"

/* Returns the client that owns the pattern, for scene_remove_client(). */
struct client *pattern_show(struct scene *scene);

#endif
