#include "scene/screens/light.h"

/* An effect inverts the light for the last `length` ticks of each `period`. */
static const struct {
	int period, length;
} effects[] = { [LIGHT_BLINK] = { 16, 2 }, [LIGHT_FLASH] = { 8, 1 } };

bool light_apply(struct light *light, const char *word)
{
	enum { OFF, ON, TOGGLE, BLINK, FLASH };
	static const char *const words[] = { "off", "on", "toggle", "blink", "flash", NULL };
	int action = name_index(words, word);

	if (action == OFF || action == ON)
		*light = (struct light){ action == ON ? CHOICE_ON : CHOICE_OFF, LIGHT_STEADY };
	else if (action == BLINK || action == FLASH)
		light->effect = action == BLINK ? LIGHT_BLINK : LIGHT_FLASH;
	else if (action == TOGGLE && light->base != CHOICE_OPEN && light->effect == LIGHT_STEADY)
		light->base = light->base == CHOICE_ON ? CHOICE_OFF : CHOICE_ON;
	return action >= 0;
}

bool light_is_open(struct light light)
{
	return light.base == CHOICE_OPEN && light.effect == LIGHT_STEADY;
}

bool light_at(struct light light, int64_t tick, int *ticks_left)
{
	*ticks_left = 0;
	if (light.effect == LIGHT_STEADY)
		return light.base != CHOICE_OFF;

	int period = effects[light.effect].period, start = period - effects[light.effect].length;
	int phase = (int)(tick % period);
	bool lit = light.base == CHOICE_ON;

	if (phase < start) {
		*ticks_left = start - phase;
		return lit;
	}
	*ticks_left = period - phase;
	return !lit;
}
