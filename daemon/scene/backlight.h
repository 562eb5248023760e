/*
 * Decides whether one display is lit, from its owner's wishes, its clients', the hour and the keys.
 */
#ifndef SCENE_BACKLIGHT_H
#define SCENE_BACKLIGHT_H

#include "scene/screens/settings.h"
#include "util/daily_hours.h"

struct scene;

/* The words of the `light` command, indexed by enum choice and ending with NULL. */
extern const char *const backlight_words[];

struct backlight_setup {
	nanos timeout; /* BacklightTimeout, or NEVER */
	struct daily_hours off_hours;
	bool can_switch;   /* otherwise the display is lit whatever is decided here */
	bool wears_out;	   /* a still picture burns into the display */
	bool alerts_glare; /* an alert colours the whole glass, so `light off` must end that */
};

struct backlight {
	struct scene *scene; /* borrowed */
	struct backlight_setup setup;

	enum choice override;		     /* from `light`; CHOICE_OPEN is auto */
	nanos override_until;		     /* or NEVER */
	uint64_t first_announcement_to_wake; /* alerts with an earlier number do not override `light
						off` */
	uint64_t presses_before_off; /* nor do this many keys, one of which may have caused it */

	bool in_off_hours;
	nanos hours_known_until; /* when in_off_hours has to be worked out again */
	bool is_on;
	bool is_asleep; /* it is off for its owner or for the timeout, and not just for a client */
};

void backlight_init(struct backlight *backlight, struct scene *scene);
void backlight_configure(struct backlight *backlight, const struct backlight_setup *setup);
void backlight_override(struct backlight *backlight, enum choice choice, nanos until);

/*
 * The same for a command. `off` then ends the light of an earlier key and, where alerts glare, that
 * of the alerts that are there already.
 */
void backlight_switch(struct backlight *backlight, enum choice choice, nanos until);

/* Whether the display is dark, and a key would light it. */
bool backlight_wakes_for_a_key(const struct backlight *backlight);

void backlight_note_clock_set(struct backlight *backlight);

/*
 * Sets is_on and is_asleep, and lowers *due to their next change. Returns whether one has just
 * changed.
 */
bool backlight_update(struct backlight *backlight, nanos *due);

#endif
