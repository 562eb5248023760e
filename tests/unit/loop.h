/*
 * A real event loop on the world's clock. A program that links this has its monotonic clock
 * replaced, for libevent too, so that timers fire when the test lets time pass.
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

/* Borrows world. There can be one loop at a time. */
struct loop *loop_new(struct world *world);
void loop_free(struct loop *loop); /* closes its connections; accepts NULL */

/* Handles all that is ready, after each of so many equal steps of time. */
void loop_run(struct loop *loop, nanos duration, int steps);

/*
 * Opens a connection in the text protocol, and returns the client's end of it, which does not
 * block. family is AF_UNIX, whose buffers are made small, or AF_INET for loopback.
 */
int loop_connect(struct loop *loop, int family, bool trusted);

#endif
