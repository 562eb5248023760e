/* --test-pattern: corners, row numbers, every glyph slot, and a blinking backlight. */
#ifndef APP_PATTERN_H
#define APP_PATTERN_H

#include "scene/screens/client.h"

/* Returns the client that owns the pattern, for client_free(). */
struct client *pattern_show(struct scene *scene);

#endif
