/*
 * After a reboot, only the calendar clock can tell how long the daemon was down, and on a board
 * without a real-time clock that is wrong until NTP answers. This corrects what was restored.
 */
#ifndef STATE_AGEING_H
#define STATE_AGEING_H

#include "state/format.h"

/* Returns the time that counts as having passed, for a downtime as the clocks give it. */
nanos restoration_downtime(double seconds);

/*
 * Call after the calendar clock has been set. Returns how much longer the daemon was down than it
 * assumed, which may be negative. Returns 0 if the file was of this boot, and after the first
 * setting that has moved the clock.
 */
nanos restoration_correct(struct restoration *restoration, const struct state_timestamp *now);

/*
 * Makes everything that was restored older by this much, and removes what has expired by then. An
 * expiry that a sender has renewed since stays as it is.
 */
void restoration_age(const struct restoration *restoration, struct hub *hub, nanos time);

#endif
