#include "tests/unit/loop.h"

#include "util/clock.h"

#include <event2/event.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

/*
 * Each read of the clock advances it by this much. A connection's turn is limited by time, and
 * would otherwise never run out.
 */
#define CLOCK_READ_TIME (10 * MICROSECOND)

static struct world *timed_world;

int clock_gettime(clockid_t clock, struct timespec *time)
{
	if (clock != CLOCK_MONOTONIC && clock != CLOCK_MONOTONIC_COARSE)
		return timespec_get(time, TIME_UTC) ? 0 : -1;
	if (!timed_world) {
		*time = clock_timespec(SECOND);
		return 0;
	}
	timed_world->now += CLOCK_READ_TIME;
	*time = clock_timespec(timed_world->now);
	return 0;
}

struct loop *loop_new(struct world *world)
{
	struct loop *loop = alloc_zeroed(sizeof(*loop));

	signal(SIGPIPE, SIG_IGN);
	timed_world = loop->world = world;
	loop->base = must(event_base_new());
	return loop;
}

void loop_free(struct loop *loop)
{
	if (!loop)
		return;
	while (!LIST_EMPTY(&loop->connections))
		connection_close(LIST_FIRST(&loop->connections));
	event_base_free(loop->base);
	timed_world = NULL;
	free(loop);
}

void loop_run(struct loop *loop, nanos duration, int steps)
{
	for (int step = 0; step < steps; step++) {
		world_run(loop->world, duration / steps);
		event_base_loop(loop->base, EVLOOP_NONBLOCK);
	}
}

static void connect_on_loopback(int ends[2])
{
	struct sockaddr_in address = { .sin_family = AF_INET,
				       .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	socklen_t size = sizeof(address);
	int listener = socket(AF_INET, SOCK_STREAM, 0);

	/*
	 * Left to itself, the kernel sizes this buffer by the real time between reads, which has
	 * nothing to do with the simulated time.
	 */
	ends[0] = socket(AF_INET, SOCK_STREAM, 0);
	if (setsockopt(ends[0], SOL_SOCKET, SO_RCVBUF, &(int){ 65536 }, sizeof(int)) ||
	    bind(listener, (struct sockaddr *)&address, size) || listen(listener, 1) ||
	    getsockname(listener, (struct sockaddr *)&address, &size) ||
	    connect(ends[0], (struct sockaddr *)&address, size))
		abort();
	ends[1] = accept(listener, NULL, NULL);
	close(listener);
}

int loop_connect(struct loop *loop, int family, bool trusted)
{
	struct hub *hub = loop->world->hub;
	struct sockaddr_storage peer = { 0 };
	socklen_t size = sizeof(peer);
	int ends[2];

	if (family == AF_INET)
		connect_on_loopback(ends);
	else if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) ||
		 setsockopt(ends[1], SOL_SOCKET, SO_SNDBUF, &(int){ 4096 }, sizeof(int)))
		abort();
	evutil_make_socket_nonblocking(ends[0]);
	evutil_make_socket_nonblocking(ends[1]);
	getpeername(ends[1], (struct sockaddr *)&peer, &size);
	connection_open(&(struct connection_setup){ loop->base, hub, hub->displays[0],
						    &loop->connections, (struct sockaddr *)&peer,
						    trusted },
			ends[1]);
	return ends[0];
}
