/* Tracks when changes reach the controller, which is the moment that pacing counts from. */
#ifndef SCENE_PACING_DELIVERY_H
#define SCENE_PACING_DELIVERY_H

#include "util/base.h"

/* The progress of a display's pictures towards the controller. They are numbered from 1. */
struct delivery {
	uint64_t posted;    /* the last picture given to the writer */
	uint64_t delivered; /* the last that reached the controller or was dropped */
	nanos delivered_at;
};

/* When something on the glass last changed. */
struct last_change {
	nanos at;
	uint64_t picture; /* the picture that carries the change; 0 once it has arrived */
};

/* Returns the record for a change that goes out with the next picture. */
static inline struct last_change last_change_now(const struct delivery *delivery, nanos now)
{
	return (struct last_change){ now, delivery->posted + 1 };
}

/*
 * Moves the time of a change to when it reached the controller. A change that is still on its way
 * counts as happening now. Whatever waits for it therefore checks again after one response time,
 * and the writer thread never has to wake the event loop.
 */
static inline void last_change_update(struct last_change *change, const struct delivery *delivery,
				      nanos now)
{
	if (change->picture > delivery->posted)
		change->picture = 0; /* the picture was unchanged, so it was not sent */
	if (!change->picture)
		return;
	if (change->picture > delivery->delivered) {
		change->at = now;
		return;
	}
	*change = (struct last_change){ later(change->at, delivery->delivered_at), 0 };
}

#endif
