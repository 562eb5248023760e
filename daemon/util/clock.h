/*
 * Reads the system's clocks. Where it can, code takes the time as a parameter instead, so that
 * tests can control it.
 */
#ifndef UTIL_CLOCK_H
#define UTIL_CLOCK_H

#include "util/base.h"

#include <time.h>

nanos clock_read(clockid_t clock);

/* Reads the monotonic clock. */
nanos clock_now(void);

/* Blocks until the monotonic clock reaches moment, even if a signal arrives. */
void clock_sleep_until(nanos moment);
struct timespec clock_timespec(nanos time);

#endif
