/* libevent timers in the project's unit of time. */
#ifndef UTIL_TIMER_H
#define UTIL_TIMER_H

#include "util/base.h"

struct event;

/* Starts or restarts the timer. A delay of 0 or less means the loop's next turn. */
void timer_start(struct event *timer, nanos delay);
bool timer_is_running(const struct event *timer);

#endif
