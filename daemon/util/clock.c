#include "util/clock.h"

#include <errno.h>

nanos clock_read(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * SECOND + now.tv_nsec;
}

nanos clock_now(void)
{
	return clock_read(CLOCK_MONOTONIC);
}

struct timespec clock_timespec(nanos time)
{
	return (struct timespec){ .tv_sec = (time_t)(time / SECOND),
				  .tv_nsec = (long)(time % SECOND) };
}

void clock_sleep_until(nanos moment)
{
	struct timespec until = clock_timespec(moment);

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR)
		continue;
}
