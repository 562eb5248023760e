#include "input/button.h"

#include "util/timer.h"

#include <event2/event.h>
#include <stdlib.h>

#define REPEAT_DELAY (500 * MILLISECOND)
#define REPEAT_PERIOD (150 * MILLISECOND)

struct button {
	const char *name;
	struct key_sink sink;
	struct event *repeat;
	bool down;
};

static void press(struct button *button, nanos until_next)
{
	timer_start(button->repeat, until_next);
	button->sink.press(button->sink.context, button->name);
}

static void on_repeat(evutil_socket_t fd, short what, void *context)
{
	press(context, REPEAT_PERIOD);
}

struct button *button_new(struct event_base *base, const char *name, struct key_sink sink)
{
	struct button *button = alloc_zeroed(sizeof(*button));

	button->name = name;
	button->sink = sink;
	button->repeat = must(evtimer_new(base, on_repeat, button));
	return button;
}

void button_free(struct button *button)
{
	if (button)
		event_free(button->repeat);
	free(button);
}

void button_set(struct button *button, bool down)
{
	if (down && !button->down)
		press(button, REPEAT_DELAY);
	else if (!down)
		event_del(button->repeat);
	button->down = down;
}
