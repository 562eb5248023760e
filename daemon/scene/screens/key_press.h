/* One press of a key, with what its source knows about it. */
#ifndef SCENE_SCREENS_KEY_PRESS_H
#define SCENE_SCREENS_KEY_PRESS_H

#include "proto/bounds.h"

#include <stdbool.h>

enum key_origin {
	ORIGIN_BUTTON, /* one of the daemon's own inputs, or the keypad of a display */
	ORIGIN_REMOTE, /* `press` or HTTP */
};

struct key_press {
	const char *name; /* borrowed */
	enum key_origin origin;
	bool is_repeat;	    /* the button is still down from an earlier press */
	bool may_be_bounce; /* it was up so briefly that the finger may never have left it */
};

#endif
