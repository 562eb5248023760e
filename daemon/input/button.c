#include "input/button.h"

#include "util/clock.h"
#include "util/log.h"
#include "util/timer.h"

#include <assert.h>
#include <event2/event.h>
#include <stdlib.h>

#define REPEAT_DELAY (500 * MILLISECOND)
#define REPEAT_PERIOD (150 * MILLISECOND)
#define LONG_PRESS_TIME (800 * MILLISECOND)
#define STUCK_TIME (60 * SECOND)

enum button_state {
	BUTTON_UP,
	BUTTON_REPEATING,
	BUTTON_UNDECIDED, /* it is down, and the press may yet be a short or a long one */
	BUTTON_SPENT,	  /* it is down, and sends nothing more */
};

struct button {
	const char *name, *long_name;
	struct key_sink sink;
	struct event *timer;
	enum button_state state;
	nanos pressed_at, released_at;
};

static void send_press(const struct button *button, const char *name, bool is_repeat)
{
	struct key_press press = { name, ORIGIN_BUTTON, is_repeat,
				   button->pressed_at < button->released_at + BOUNCE_TIME };

	if (*name)
		button->sink.press(button->sink.context, &press);
}

void button_set_stuck(struct button *button)
{
	log_warning("the button for %s reads as held down, and is ignored until it is released; if "
		    "nobody is pressing it, check ActiveHigh, or pull its line to its resting "
		    "level with 10 kΩ",
		    *button->name ? button->name : button->long_name);
	button->state = BUTTON_SPENT;
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct button *button = context;

	if (button->state == BUTTON_UNDECIDED) {
		button->state = BUTTON_SPENT;
		timer_start(button->timer, STUCK_TIME - LONG_PRESS_TIME);
		send_press(button, button->long_name, false);
	} else if (button->state == BUTTON_SPENT ||
		   clock_now() >= button->pressed_at + STUCK_TIME) {
		button_set_stuck(button);
	} else {
		timer_start(button->timer, REPEAT_PERIOD);
		send_press(button, button->name, true);
	}
}

struct button *button_new(struct event_base *base, const char *name, const char *long_name,
			  struct key_sink sink)
{
	struct button *button = alloc_zeroed(sizeof(*button));

	assert(sink.press);
	*button = (struct button){ name, long_name, sink, must(evtimer_new(base, on_timer, button)),
				   .released_at = LONG_AGO };
	return button;
}

void button_free(struct button *button)
{
	if (button)
		event_free(button->timer);
	free(button);
}

void button_forget(struct button *button)
{
	button->state = BUTTON_UP;
	button->released_at = clock_now();
	event_del(button->timer);
}

void button_set(struct button *button, bool down)
{
	if (down == (button->state != BUTTON_UP))
		return;
	if (!down) {
		if (button->state == BUTTON_UNDECIDED)
			send_press(button, button->name, false);
		button_forget(button);
		return;
	}
	button->pressed_at = clock_now();
	if (*button->long_name) {
		button->state = BUTTON_UNDECIDED;
		timer_start(button->timer, LONG_PRESS_TIME);
	} else {
		button->state = BUTTON_REPEATING;
		timer_start(button->timer, REPEAT_DELAY);
		send_press(button, button->name, false);
	}
}
