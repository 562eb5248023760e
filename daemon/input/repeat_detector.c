#include "input/repeat_detector.h"

#include "util/clock.h"
#include "util/timer.h"

#include <event2/event.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A keyboard starts to repeat after 250 ms to 1 s, and LCDd's keypads after 500 ms. */
#define MIN_REPEAT_DELAY (200 * MILLISECOND)
#define MAX_REPEAT_DELAY (1100 * MILLISECOND)
#define MAX_REPEAT_PERIOD (150 * MILLISECOND)

struct repeat_detector {
	struct key_sink sink;
	struct event *undecided; /* runs while the last key is held back */
	char name[KEY_NAME_SIZE];
	nanos arrived_at;
	bool is_repeating;
};

static void pass_on(const struct repeat_detector *detector)
{
	struct key_press press = { detector->name, ORIGIN_BUTTON, detector->is_repeating };

	detector->sink.press(detector->sink.context, &press);
}

static void on_no_repeat(evutil_socket_t fd, short what, void *detector)
{
	pass_on(detector);
}

struct repeat_detector *repeat_detector_new(struct event_base *base, struct key_sink sink)
{
	struct repeat_detector *detector = alloc_zeroed(sizeof(*detector));

	detector->sink = sink;
	detector->undecided = must(evtimer_new(base, on_no_repeat, detector));
	return detector;
}

void repeat_detector_free(struct repeat_detector *detector)
{
	if (detector)
		event_free(detector->undecided);
	free(detector);
}

void repeat_detector_feed(struct repeat_detector *detector, const char *name)
{
	nanos now = clock_now(), gap = now - detector->arrived_at;
	bool is_same = !strcmp(name, detector->name);

	if (timer_is_running(detector->undecided)) {
		event_del(detector->undecided);
		detector->is_repeating = is_same;
		pass_on(detector);
	}
	detector->is_repeating &= is_same && gap < MIN_REPEAT_DELAY;
	detector->arrived_at = now;
	snprintf(detector->name, sizeof(detector->name), "%s", name);
	if (is_same && gap >= MIN_REPEAT_DELAY && gap <= MAX_REPEAT_DELAY)
		timer_start(detector->undecided, MAX_REPEAT_PERIOD);
	else
		pass_on(detector);
}
