/*
 * Where the scenes get the time from: the monotonic clock in the daemon, and a variable in the
 * tests. It is read whenever it is needed, so no caller has to set it before making a change.
 */
#ifndef UTIL_TIME_SOURCE_H
#define UTIL_TIME_SOURCE_H

#include "util/base.h"

#include <assert.h>

struct time_source {
	nanos (*read)(void *context);
	nanos (*read_calendar)(void *context); /* since 1970; it jumps when the clock is set */
	void *context;
	bool frozen;
	nanos frozen_at;
};

static inline nanos time_now(const struct time_source *time)
{
	return time->frozen ? time->frozen_at : time->read(time->context);
}

/*
 * Makes time_now() return now until time_thaw(). A batch of work then sees one consistent time, and
 * does not read the clock for each step. Calls must not nest.
 */
static inline void time_freeze(struct time_source *time, nanos now)
{
	assert(!time->frozen);
	time->frozen = true;
	time->frozen_at = now;
}

static inline void time_thaw(struct time_source *time)
{
	assert(time->frozen);
	time->frozen = false;
}

#endif
