#include "net/refusals.h"

#include "util/clock.h"
#include "util/timer.h"

#include <errno.h>
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define MAX_DRAINING 32
#define DRAIN_TIME (2 * SECOND)

struct drain {
	struct event *readable; /* NULL if this slot is free */
	nanos deadline;
};

struct refusals {
	struct event_base *base;
	struct drain drains[MAX_DRAINING];
	int next; /* slots are reused in rotation, so a flood closes the oldest socket early */
};

static void close_drain(struct drain *drain)
{
	if (!drain->readable)
		return;
	int fd = event_get_fd(drain->readable);

	event_free(drain->readable);
	drain->readable = NULL;
	close(fd);
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct drain *drain = context;
	char discarded[16384];
	ssize_t size = recv(fd, discarded, sizeof(discarded), 0);
	nanos left = drain->deadline - clock_now();

	if (left > 0 && (size > 0 || (size < 0 && errno == EAGAIN)))
		timer_start(drain->readable, left);
	else
		close_drain(drain);
}

struct refusals *refusals_new(struct event_base *base)
{
	struct refusals *refusals = alloc_zeroed(sizeof(*refusals));

	refusals->base = base;
	return refusals;
}

void refusals_free(struct refusals *refusals)
{
	for (int i = 0; i < MAX_DRAINING; i++)
		close_drain(&refusals->drains[i]);
	free(refusals);
}

void refusals_send(struct refusals *refusals, int fd, const char *message)
{
	struct drain *drain = &refusals->drains[refusals->next];

	refusals->next = (refusals->next + 1) % MAX_DRAINING;
	close_drain(drain);
	send(fd, message, strlen(message), MSG_NOSIGNAL);
	shutdown(fd, SHUT_WR);
	drain->readable = must(event_new(refusals->base, fd, EV_READ, on_readable, drain));
	drain->deadline = clock_now() + DRAIN_TIME;
	on_readable(fd, EV_READ, drain);
}
