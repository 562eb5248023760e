#include "util/clock_watch.h"

#include "util/clock.h"

#include <event2/event.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

struct clock_watch {
	int fd;
	struct event *readable;
	void (*on_set)(void *context);
	void *context;
};

/*
 * The timer exists only so that the kernel cancels it when the clock is set, which makes fd
 * readable. If it expires instead, the extra call of on_set is harmless.
 */
static void arm(int fd)
{
	const nanos year = SECOND * 365 * 24 * 3600;
	struct itimerspec expiry = { .it_value =
					     clock_timespec(clock_read(CLOCK_REALTIME) + year) };

	timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &expiry, NULL);
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct clock_watch *watch = context;
	uint64_t expiries;

	(void)!read(fd, &expiries, sizeof(expiries));
	arm(fd);
	watch->on_set(watch->context);
}

struct clock_watch *clock_watch_new(struct event_base *base, void (*on_set)(void *context),
				    void *context)
{
	int fd = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);

	if (fd < 0)
		return NULL;
	struct clock_watch *watch = alloc_zeroed(sizeof(*watch));

	*watch = (struct clock_watch){
		fd, must(event_new(base, fd, EV_READ | EV_PERSIST, on_readable, watch)), on_set,
		context
	};
	arm(fd);
	event_add(watch->readable, NULL);
	return watch;
}

void clock_watch_free(struct clock_watch *watch)
{
	if (!watch)
		return;
	event_free(watch->readable);
	close(watch->fd);
	free(watch);
}
