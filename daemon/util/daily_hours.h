/* A period of each day in local time, such as 22:00-07:00. */
#ifndef UTIL_DAILY_HOURS_H
#define UTIL_DAILY_HOURS_H

#include <stdbool.h>
#include <time.h>

/* In minutes after midnight. If both are the same, as in a zeroed struct, the period is empty. */
struct daily_hours {
	int from, to;
};

/* Parses HH:MM-HH:MM, where the minutes are optional. Returns false for an empty period too. */
bool daily_hours_parse(const char *text, struct daily_hours *hours);

/*
 * Whether now is within a period that is not empty. Sets *until to a later time before which the
 * answer will not change, unless the clock is set.
 */
bool daily_hours_contain(struct daily_hours hours, time_t now, time_t *until);

#endif
