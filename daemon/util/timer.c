#include "util/timer.h"

#include <event2/event.h>

void timer_start(struct event *timer, nanos delay)
{
	nanos micros = (later(delay, 0) + MICROSECOND - 1) / MICROSECOND;
	struct timeval interval = { .tv_sec = (time_t)(micros / 1000000),
				    .tv_usec = (suseconds_t)(micros % 1000000) };

	event_add(timer, &interval);
}

bool timer_is_running(const struct event *timer)
{
	return event_pending(timer, EV_TIMEOUT, NULL);
}
