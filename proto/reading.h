/* Parses a measured value in the forms in which tools print it, for bars and graphs. */
#ifndef PROTO_READING_H
#define PROTO_READING_H

/* lcdctl sends this in place of a blank within a value, so that the value stays one word. */
#define NO_BREAK_SPACE_UTF8 "\xc2\xa0"

enum reading_result {
	READING_OK,
	READING_NO_NUMBER,
	READING_AMBIGUOUS, /* such as 1,234, whose comma may mark decimals or thousands */
};

/*
 * Accepts blanks around the number, a decimal point or comma, thousands separators, and a unit
 * after the number, which is ignored. Sets *value only on success.
 */
enum reading_result reading_parse(const char *text, double *value);

/* Where the parts of a number start in its text. A part that it lacks is empty. */
struct reading_parts {
	const char *digits, *exponent;
	const char *end; /* of the number, and the start of any blanks before the unit */
	const char *unit;
};

/* Like reading_parse(), and on success also sets *parts. */
enum reading_result reading_scan(const char *text, double *value, struct reading_parts *parts);

#define READING_UNIT_SIZE 8

/*
 * Copies the letters that follow the number at the start of text, such as the MB of "5 MB/s".
 * Returns the factor of their prefix: a power of 1024 for a size, such as G, kB or Mi, a power of
 * 1000 for a unit such as MHz or kW, and 1 for the bare B or Hz. Returns 0 for any other unit.
 */
double reading_unit(const char *text, char unit[READING_UNIT_SIZE]);

#endif
