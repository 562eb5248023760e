/* The only places where text becomes a number. */
#ifndef PROTO_NUMBER_H
#define PROTO_NUMBER_H

#include <stdbool.h>

/* Results of number_leading() stay within this, so that sums and small products fit an int. */
#define MAX_LEADING_NUMBER 10000000

/*
 * The whole of text, in decimal or, after 0x, in hex. False with errno EINVAL, or with ERANGE
 * outside least..most.
 */
bool number_parse(const char *text, long long min, long long max, long long *out);

/* The same, but a leading zero means octal. Only for what LCDd reads in that way. */
bool number_parse_as_lcdd(const char *text, long long min, long long max, long long *out);

/* The whole of text as a finite decimal number within least..most. */
bool number_parse_real(const char *text, double min, double max, double *out);

/* Leading decimal digits, with an optional sign. Anything else is 0. */
int number_leading(const char *text);

/* "WxH", each from 1 to 9999. Returns what follows, or NULL. */
const char *number_parse_size(const char *text, int *width, int *height);

#endif
