/* Lengths of time, as people write and read them. */
#ifndef PROTO_DURATION_H
#define PROTO_DURATION_H

#include <stdbool.h>

#define DURATION_TEXT_SIZE 24

/*
 * Parses a number of seconds, or a number and one of the units s, m, h and d, such as 1.5h. Fails,
 * and leaves *seconds alone, unless that is above 0 and at most max.
 */
bool duration_parse(const char *text, double max, double *seconds);

/*
 * Writes a time in its largest whole unit, rounded down, such as 45s, 12m, 36h or 3d. Returns the
 * number of seconds at which that text next changes.
 */
long long duration_format(long long seconds, char text[DURATION_TEXT_SIZE]);

#endif
