/* Where a screen's contents come from: a client, the menu, a message or a page. */
#ifndef SCENE_SCREENS_SOURCE_H
#define SCENE_SCREENS_SOURCE_H

#include "render/frame.h"

struct layout;
struct screen;

/* Which of the rules in docs/turns.md the schedule applies to a screen. */
enum turn_rules { TURNS_AS_IN_LCDD, TURNS_OF_A_MESSAGE, TURNS_OF_A_PAGE };

/* The functions are optional, and are called only for the current screen. */
struct screen_source {
	enum turn_rules turn_rules;
	bool has_heartbeat;   /* if the settings ask for one */
	bool has_own_widgets; /* for the displays on which lay_out does not typeset it */

	/* Brings what all displays share up to date, such as the screen's own widgets. */
	void (*update)(struct screen *screen);

	/*
	 * Makes the widgets for one display, and sets the layout's ticks_to_read. Returns when they
	 * change by themselves, or NEVER.
	 */
	nanos (*lay_out)(struct screen *screen, struct layout *layout);

	enum tone (*tone)(const struct screen *screen);
};

/* That of a new screen: its owner sets its widgets. */
extern const struct screen_source widget_source;

#endif
