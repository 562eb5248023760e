/* Tracks when changes reach the controller, which is the moment that pacing counts from. */
#ifndef SCENE_PACING_DELIVERY_H
#define SCENE_PACING_DELIVERY_H

#include "util/base.h"

/* How far a display's pictures, which are numbered from 1, have got on their way to the controller.
 */
struct delivery {
	uint64_t posted;    /* the last that went to the writer */
	uint64_t delivered; /* the last that has reached the controller, or never will */
	nanos delivered_at;
};

/* When something on the glass last changed. */
struct last_change {
	nanos at;
	uint64_t picture; /* that carries the change, until it is known to have arrived; then 0 */
};

/* For a change that goes out with the next picture. */
static inline struct last_change last_change_now(const struct delivery *delivery, nanos now)
{
	return (struct last_change){ now, delivery->posted + 1 };
}

/*
 * Moves the time of a change to when it reached the controller. One that is still on its way counts
 * as happening now, so that whoever waits for it looks again in time, and no thread has to wake us.
 */
static inline void last_change_update(struct last_change *change, const struct delivery *delivery,
				      nanos now)
{
	if (change->picture > delivery->posted)
		change->picture = 0; /* the picture turned out the same, and was not sent */
	if (!change->picture)
		return;
	if (change->picture > delivery->delivered) {
		change->at = now;
		return;
	}
	*change = (struct last_change){ later(change->at, delivery->delivered_at), 0 };
}

#endif
