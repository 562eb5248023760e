/*
 * A real event loop that runs on the world's simulated clock. Linking this replaces the program's
 * monotonic clock, for libevent too, so timers fire when the test advances the time.
 */
#ifndef TESTS_UNIT_LOOP_H
#define TESTS_UNIT_LOOP_H

#include "net/connection.h"
#include "tests/unit/world.h"

struct loop {
	struct world *world;
	struct event_base *base;
	struct connection_list connections;
};

/*
 * Borrows world, which must outlive the loop. Free the result with loop_free(). Only one loop may
 * exist at a time.
 */
struct loop *loop_new(struct world *world);
void loop_free(struct loop *loop); /* closes its connections; accepts NULL */

/* Advances the time by duration in equal steps, and handles the ready events after each step. */
void loop_run(struct loop *loop, nanos duration, int steps);

/*
 * Opens a connection in the text protocol, and returns the client's end of it, a non-blocking
 * socket that the caller closes. The loop owns the daemon's end. family is AF_INET for TCP on
 * loopback, or AF_UNIX for a socket pair on which the daemon has a small send buffer.
 */
int loop_connect(struct loop *loop, int family, bool trusted);

#endif
