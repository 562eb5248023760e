/*
 * Turns a button's state into key presses: one when it goes down, and repeats while it is held. Use
 * it on the event loop's thread only.
 */
#ifndef INPUT_BUTTON_H
#define INPUT_BUTTON_H

#include "input/input.h"

struct button;

/* Borrows base, name and the sink's context until button_free(), which frees the result. */
struct button *button_new(struct event_base *base, const char *name, struct key_sink sink);
void button_free(struct button *button); /* accepts NULL */

/*
 * Records the debounced state. If the button has just gone down, calls the sink before returning.
 */
void button_set(struct button *button, bool down);

/*
 * Call for a button that reads as down although nobody can be pressing it. Logs a warning, and
 * ignores the button until it is released.
 */
void button_set_stuck(struct button *button);

#endif
