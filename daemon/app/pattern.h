/* --test-pattern: corners, row numbers, every glyph slot, and a blinking backlight. */
#ifndef APP_PATTERN_H
#define APP_PATTERN_H

#include "config/config.h"
#include "scene/scene.h"

/* Takes out the settings that could darken a panel while it shows the pattern. */
void pattern_adapt_config(struct config *config);

/*
 * Shows the pattern, and overrides the scene's backlight, heartbeat and rotation settings for it.
 * Returns the client that holds the pattern's screens. The scene owns that client until it is
 * passed to scene_remove_client().
 */
struct client *pattern_show(struct scene *scene);

#endif
