/* Reads key presses from the terminal, for the simulator. */
#include "input/repeat_detector.h"
#include "preview/keyboard.h"

#include <event2/event.h>
#include <stdlib.h>
#include <unistd.h>

struct keyboard {
	struct input input;
	struct repeat_detector *repeats;
	struct event *readable;
	struct termios saved_mode;
};

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct keyboard *keyboard = context;
	char bytes[256], name[KEYBOARD_NAME_SIZE];
	ssize_t size = read(fd, bytes, sizeof(bytes));

	if (size <= 0)
		event_del(keyboard->readable);
	for (ssize_t at = 0; at < size;) {
		at += (ssize_t)keyboard_decode(bytes + at, (size_t)(size - at), name);
		if (*name)
			repeat_detector_feed(keyboard->repeats, name);
	}
}

static void close_keyboard(struct input *input)
{
	struct keyboard *keyboard = (struct keyboard *)input;

	event_free(keyboard->readable);
	repeat_detector_free(keyboard->repeats);
	keyboard_restore_mode(STDIN_FILENO, &keyboard->saved_mode);
	free(keyboard);
}

struct input *keyboard_open(struct event_base *base, struct key_sink sink)
{
	struct termios saved_mode;

	if (!keyboard_set_mode(STDIN_FILENO, &saved_mode))
		return NULL;
	struct keyboard *keyboard = alloc_zeroed(sizeof(*keyboard));

	keyboard->input.close = close_keyboard;
	keyboard->repeats = repeat_detector_new(base, sink);
	keyboard->saved_mode = saved_mode;
	keyboard->readable =
		must(event_new(base, STDIN_FILENO, EV_READ | EV_PERSIST, on_readable, keyboard));
	event_add(keyboard->readable, NULL);
	return &keyboard->input;
}
