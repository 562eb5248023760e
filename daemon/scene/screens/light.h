/* A wish for the backlight, as a client or a screen makes it. */
#ifndef SCENE_SCREENS_LIGHT_H
#define SCENE_SCREENS_LIGHT_H

#include "scene/screens/settings.h"

enum light_effect { LIGHT_STEADY, LIGHT_BLINK, LIGHT_FLASH };

struct light {
	enum choice base;
	enum light_effect effect;
};

/* Applies on, off, toggle, blink or flash. False for any other word. */
bool light_apply(struct light *light, const char *word);

bool light_is_open(struct light light);

/* Whether it is lit at this tick. Sets *ticks_left until that changes, or to 0 if it never does. */
bool light_at(struct light light, int64_t tick, int *ticks_left);

#endif
