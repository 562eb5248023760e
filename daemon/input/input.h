/* Sources of key presses. Each hands key names to a sink, on the event loop. */
#ifndef INPUT_INPUT_H
#define INPUT_INPUT_H

#include "bus/wiring.h"

struct event_base;

#define MAX_KEY_BINDINGS 64
#define KEY_NAME_SIZE 48

struct key_sink {
	void (*press)(void *context, const char *name);
	void *context;
};

/* A `key=SOURCE,NAME` line: the source is a GPIO line or an evdev code. */
struct key_binding {
	struct pin source;
	char name[KEY_NAME_SIZE];
};

struct key_bindings {
	int count;
	struct key_binding item[MAX_KEY_BINDINGS];
};

struct input_spec {
	char device[WIRING_TEXT]; /* the GPIO chip, or the evdev node or its name */
	int grab;		  /* evdev only: no other program gets its events */
	struct key_bindings keys;
};

/* The first member of each source's own struct. */
struct input {
	void (*close)(struct input *input);
};

/* These borrow spec, and give NULL and problem on failure. */
struct input *gpio_keys_open(struct event_base *base, const struct input_spec *spec,
			     struct key_sink sink, struct problem *problem);
struct input *evdev_open(struct event_base *base, const struct input_spec *spec,
			 struct key_sink sink, struct problem *problem);

/* Standard input. NULL unless that is a terminal. */
struct input *keyboard_open(struct event_base *base, struct key_sink sink);

static inline void input_close(struct input *input)
{
	if (input)
		input->close(input);
}

#endif
