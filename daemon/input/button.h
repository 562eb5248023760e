/*
 * Turns a button's state into key presses. A plain button sends its key when it goes down, and
 * repeats it while it is held. One with a long press sends one key for each press: the long one
 * after 0.8 s, or else the short one on release. Use it on the event loop's thread only.
 */
#ifndef INPUT_BUTTON_H
#define INPUT_BUTTON_H

#include "input/input.h"

/* A button that goes down again this soon after it came up may only have lost contact. */
#define BOUNCE_TIME (150 * MILLISECOND)

struct button;

/*
 * Borrows base, the names and the sink's context until button_free(), which frees the result. An
 * empty name means no key.
 */
struct button *button_new(struct event_base *base, const char *name, const char *long_name,
			  struct key_sink sink);
void button_free(struct button *button); /* accepts NULL */

/* Records the debounced state. May call the sink before returning. */
void button_set(struct button *button, bool down);

/* Call when the button's state is no longer known. It counts as up, and sends nothing. */
void button_forget(struct button *button);

/*
 * Call for a button that reads as down although nobody can be pressing it. Logs a warning, and
 * ignores the button until it is released.
 */
void button_set_stuck(struct button *button);

#endif
