/* The real clock. Code that can take the time as a parameter does that instead. */
#ifndef UTIL_CLOCK_H
#define UTIL_CLOCK_H

#include "util/base.h"

#include <time.h>

nanos clock_read(clockid_t clock);
nanos clock_now(void);
void clock_sleep_until(nanos moment);
struct timespec clock_timespec(nanos time);

#endif
