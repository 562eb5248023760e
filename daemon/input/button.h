/* A button whose state is known: one press when it goes down, and more while it is held. */
#ifndef INPUT_BUTTON_H
#define INPUT_BUTTON_H

#include "input/input.h"

struct button;

/* Borrows name. */
struct button *button_new(struct event_base *base, const char *name, struct key_sink sink);
void button_free(struct button *button); /* accepts NULL */
void button_set(struct button *button, bool down);

/* For one that reads as down although nobody can be pressing it: warns, and waits for its release.
 */
void button_set_stuck(struct button *button);

#endif
