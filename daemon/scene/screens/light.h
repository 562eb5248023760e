/* The backlight state that a client or a screen requests. */
#ifndef SCENE_SCREENS_LIGHT_H
#define SCENE_SCREENS_LIGHT_H

#include "scene/screens/settings.h"

enum light_effect { LIGHT_STEADY, LIGHT_BLINK, LIGHT_FLASH };

struct light {
	enum choice base;
	enum light_effect effect;
};

/* Applies on, off, toggle, blink or flash. Returns false for any other word. */
bool light_apply(struct light *light, const char *word);

/* Whether the request leaves the choice to the next level down, as CHOICE_OPEN does. */
bool light_is_open(struct light light);

/*
 * Returns whether the backlight is on at this tick. Sets *ticks_left to the number of ticks until
 * that changes, or to 0 if it never does.
 */
bool light_at(struct light light, int64_t tick, int *ticks_left);

#endif
