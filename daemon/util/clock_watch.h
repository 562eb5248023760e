/*
 * Reports when the wall clock is set. On a board without a battery-backed clock, that happens when
 * NTP first answers.
 */
#ifndef UTIL_CLOCK_WATCH_H
#define UTIL_CLOCK_WATCH_H

struct clock_watch;
struct event_base;

/*
 * Calls on_set from the event loop each time the clock is set, without polling. Borrows base and
 * context until clock_watch_free(), which frees the result. Returns NULL if the kernel cannot
 * create a timerfd.
 */
struct clock_watch *clock_watch_new(struct event_base *base, void (*on_set)(void *context),
				    void *context);
void clock_watch_free(struct clock_watch *watch); /* accepts NULL */

#endif
