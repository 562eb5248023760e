/* Works out what a value's text is, and how it shows with the value's options. */
#ifndef PROTO_VALUE_TEXT_H
#define PROTO_VALUE_TEXT_H

#include "proto/bounds.h"
#include "proto/value_options.h"

#define UNKNOWN_TEXT "?"
#define SHOWN_TEXT_SIZE (MAX_VALUE_TEXT + 1)

enum text_kind {
	TEXT_IS_UNKNOWN, /* so it is no report */
	TEXT_IS_WORDS,
	TEXT_IS_NUMBER, /* even if it has a name, which shows instead */
	TEXT_IS_TIME,
};

struct value_reading {
	enum text_kind kind;
	/* Of a number, or NAN: with the scale and a size's factor, or in seconds for a duration. */
	double level;
	struct quantity quantity; /* of a number, with any unit that the options add */
	bool is_seconds;	  /* so a limit such as 2h is a time */
	long long time;		  /* of TEXT_IS_TIME, in seconds since 1970 */
};

/* Makes one line of a program's output, with no blanks at its ends, in place. Returns its start. */
char *value_text_tidy(char *text);

/*
 * Reads a text that has been tidied, and writes what shows for it. A time stays as it was written,
 * since what shows for that changes; see value_text_of_age().
 */
void value_text_read(const char *text, const struct value_options *options,
		     struct value_reading *reading, char shown[SHOWN_TEXT_SIZE]);

/*
 * Writes "9h ago" for an age in seconds, or "in 2h" for a negative one. Returns the age at which
 * that changes.
 */
long long value_text_of_age(long long age, char shown[QUANTITY_TEXT_SIZE]);

#endif
