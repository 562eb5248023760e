#include "input/button.h"

#include "util/log.h"
#include "util/timer.h"

#include <assert.h>
#include <event2/event.h>
#include <stdlib.h>

#define REPEAT_DELAY (500 * MILLISECOND)
#define REPEAT_PERIOD (150 * MILLISECOND)
#define MAX_REPEATS 400 /* about a minute; a button that is down for longer is stuck */

struct button {
	const char *name;
	struct key_sink sink;
	struct event *repeat;
	bool down;
	int repeats;
};

static void press(struct button *button, nanos until_next)
{
	timer_start(button->repeat, until_next);
	button->sink.press(button->sink.context, button->name);
}

void button_set_stuck(struct button *button)
{
	log_warning("the button for %s reads as held down, and is ignored until it is released; if "
		    "nobody is pressing it, its line needs a pull-up: 10 kΩ to 3.3 V",
		    button->name);
	button->down = true;
}

static void on_repeat(evutil_socket_t fd, short what, void *context)
{
	struct button *button = context;

	if (++button->repeats > MAX_REPEATS)
		button_set_stuck(button);
	else
		press(button, REPEAT_PERIOD);
}

struct button *button_new(struct event_base *base, const char *name, struct key_sink sink)
{
	struct button *button = alloc_zeroed(sizeof(*button));

	assert(sink.press);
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
	if (down == button->down)
		return;
	button->down = down;
	button->repeats = 0;
	if (down)
		press(button, REPEAT_DELAY);
	else
		event_del(button->repeat);
}
