/*
 * A text that is one number, with or without a unit, such as 91%, +61.0°C or 119,4G. This is
 * stricter than reading.h, whose caller has been told that the text is a number.
 */
#ifndef PROTO_QUANTITY_H
#define PROTO_QUANTITY_H

#include "proto/reading.h"

#include <stdbool.h>
#include <stddef.h>

#define MAX_QUANTITY 1e30 /* a larger number is a text */
#define QUANTITY_UNIT_SIZE 24
#define QUANTITY_TEXT_SIZE 80

struct quantity {
	double number; /* as it is written, without the factor of its unit */
	/* What its unit's prefix stands for, as reading_unit() gives it, or 0. */
	double factor;
	bool is_size; /* its unit is K, M, G, T or P, alone or before B or iB */
	char unit[QUANTITY_UNIT_SIZE];
};

/* How the number was written. It points into the text. */
struct spelling {
	const char *digits; /* without a sign and leading zeros */
	int length;
	int decimals; /* or -1 if it has an exponent */
	bool has_gap; /* before its unit */
};

/* text has no blanks at either end. spelling may be NULL. */
enum reading_result quantity_parse(const char *text, struct quantity *quantity,
				   struct spelling *spelling);

/* Sets the unit, its factor and is_size. */
void quantity_set_unit(struct quantity *quantity, const char *unit);

/* Returns the seconds in a unit of time, or 0 if unit is none. */
double quantity_seconds_in(const char *unit);

/*
 * Writes a number with so many decimals. With -1, it keeps up to three, and a number that has more
 * is rounded to three significant digits, or to a whole number.
 */
void quantity_format(double number, int decimals, char text[QUANTITY_TEXT_SIZE]);

/* Writes a size such as 512B, 1.5G or 34M. With decimals of -1 that has at most four characters. */
void quantity_format_bytes(double bytes, int decimals, char text[QUANTITY_TEXT_SIZE]);

#endif
