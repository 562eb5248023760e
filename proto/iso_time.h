/* Times in the form of ISO 8601, as Home Assistant and `date -Is` print them. */
#ifndef PROTO_ISO_TIME_H
#define PROTO_ISO_TIME_H

#include <stdbool.h>

/*
 * Parses the whole of text as a date with a time, such as 2026-12-21T08:30:00+01:00, into seconds
 * since 1970. One with no zone is in local time. A date alone is refused.
 */
bool iso_time_parse(const char *text, long long *seconds);

#endif
