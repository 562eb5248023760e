/* Starts and queries libevent timers, with delays in nanoseconds. */
#ifndef UTIL_TIMER_H
#define UTIL_TIMER_H

#include "util/base.h"

struct event;

/*
 * Starts or restarts the timer. With a delay of 0 or less, it fires in the event loop's next
 * iteration.
 */
void timer_start(struct event *timer, nanos delay);
bool timer_is_running(const struct event *timer);

#endif
