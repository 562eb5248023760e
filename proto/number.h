/* Parses numbers from text, with bounds. */
#ifndef PROTO_NUMBER_H
#define PROTO_NUMBER_H

#include <stdbool.h>

/* Results of number_leading() stay within this, so that sums and small products fit an int. */
#define MAX_LEADING_NUMBER 10000000

/*
 * Parses the whole of text as a decimal number or, after 0x, a hexadecimal one. On failure, leaves
 * *out alone and returns false with errno set: EINVAL if text is not a number, or ERANGE if it is
 * outside min..max.
 */
bool number_parse(const char *text, long long min, long long max, long long *out);

/*
 * Like number_parse(), but a leading zero means octal. Use it only for values that LCDd reads in
 * that way.
 */
bool number_parse_as_lcdd(const char *text, long long min, long long max, long long *out);

/*
 * Parses the whole of text as a finite decimal number within min..max. On failure, leaves *out
 * alone and returns false; errno does not give the reason.
 */
bool number_parse_real(const char *text, double min, double max, double *out);

/*
 * Parses the decimal number at the start of text, after optional blanks and a sign, and ignores the
 * rest. Returns 0 if there are no digits. The magnitude is clamped to MAX_LEADING_NUMBER.
 */
int number_leading(const char *text);

/*
 * Parses "WxH", with each number from 1 to 9999. Returns a pointer to the rest of text, or NULL on
 * failure, when *width and *height may have been overwritten.
 */
const char *number_parse_size(const char *text, int *width, int *height);

/*
 * Returns the power of 1024 that a unit of size stands for: K, M, G, T or P, alone or before B or
 * iB. Returns 0 if the whole of unit is anything else.
 */
double size_factor(const char *unit);

#endif
