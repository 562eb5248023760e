/* Tells when the calendar clock is set, as it is on a board without a battery once NTP answers. */
#ifndef UTIL_CLOCK_WATCH_H
#define UTIL_CLOCK_WATCH_H

struct clock_watch;
struct event_base;

/* Borrows base. It does not poll. Returns NULL if the kernel has no descriptor to give. */
struct clock_watch *clock_watch_new(struct event_base *base, void (*on_set)(void *context),
				    void *context);
void clock_watch_free(struct clock_watch *watch); /* accepts NULL */

#endif
