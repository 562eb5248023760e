/* The sources of key presses. Each passes them to a sink, on the event loop's thread. */
#ifndef INPUT_INPUT_H
#define INPUT_INPUT_H

#include "bus/wiring.h"
#include "scene/screens/key_press.h"

struct event_base;

#define MAX_KEY_BINDINGS 64

/* Receives key presses. A press and its name are valid only during the call. */
struct key_sink {
	void (*press)(void *context, const struct key_press *press);
	void *context;
};

/* A `key=SOURCE,NAME[,LONG]` line: the source is a GPIO line or an evdev code. */
struct key_binding {
	struct pin source;
	char name[KEY_NAME_SIZE], long_name[KEY_NAME_SIZE]; /* one of them may be empty */
};

struct key_bindings {
	int count;
	struct key_binding item[MAX_KEY_BINDINGS];
};

struct input_spec {
	char device[WIRING_TEXT_SIZE]; /* the GPIO chip, or the evdev node or its name */
	int grab;		       /* evdev only: no other program gets its events */
	int active_high;	       /* GPIO only: a line is high while its button is pressed */
	struct key_bindings keys;
};

/* The first member of each source's own struct, so that one pointer type serves for all. */
struct input {
	void (*close)(struct input *input);
};

/*
 * These borrow base, spec and the sink's context until input_close(), which frees the result. They
 * return NULL and set failure on failure. An evdev device that is absent is not a failure: it is
 * looked for every second.
 */
struct input *gpio_keys_open(struct event_base *base, const struct input_spec *spec,
			     struct key_sink sink, struct failure *failure);
struct input *evdev_open(struct event_base *base, const struct input_spec *spec,
			 struct key_sink sink, struct failure *failure);

/*
 * Reads keys from standard input. Borrows base and the sink's context until input_close(), which
 * frees the result and restores the terminal's mode. Returns NULL if standard input is not a
 * terminal.
 */
struct input *keyboard_open(struct event_base *base, struct key_sink sink);

/* Closes the source and frees it. Accepts NULL. */
static inline void input_close(struct input *input)
{
	if (input)
		input->close(input);
}

#endif
