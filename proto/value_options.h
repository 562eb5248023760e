/* The options of `set` that a value remembers. docs/values.md describes them. */
#ifndef PROTO_VALUE_OPTIONS_H
#define PROTO_VALUE_OPTIONS_H

#include "proto/quantity.h"

enum value_option {
	VALUE_UNIT,
	VALUE_DECIMALS,
	VALUE_SCALE,
	VALUE_AS,
	VALUE_NAMES,
	VALUE_MIN,
	VALUE_MAX,
	VALUE_GRAPH,
	VALUE_WARN,
	VALUE_CRIT,
	VALUE_OK,
	VALUE_ALERT,
	VALUE_FOR,
	VALUE_TTL,
	VALUE_MISSING,
	VALUE_CAPTION,
	VALUE_WIDTH,
	VALUE_TREND,
	VALUE_OPTION_COUNT,
};

enum value_form { AS_IT_READS = -1, AS_TEXT, AS_BYTES, AS_DURATION, AS_AGE };

/* How far a value is beyond its limits. An `alert` of never is above them all. */
enum grade { GRADE_IN_ORDER, GRADE_WARNING, GRADE_CRITICAL, GRADE_NEVER };

/* One end of a limit or of a range. */
struct bound {
	bool is_given;
	struct quantity quantity;
};

/* It has words, or bounds, or neither. */
struct limit {
	const char *words; /* or NULL */
	struct bound low, high;
};

/* It never changes once it is made. Times are in seconds, and 0 if they were not given. */
struct value_options {
	const char *given[VALUE_OPTION_COUNT]; /* as each was written, or NULL */
	size_t size;			       /* of its memory */

	int decimals; /* or -1 */
	int width;    /* or 0 */
	double scale;
	enum value_form form;
	struct bound min, max;
	struct limit warn, crit;
	enum grade alert;
	double graph, trend, wait, ttl;
};

struct option_error {
	const char *name; /* of the option; static */
	char text[400];	  /* starts with that name */
};

extern const struct value_options no_value_options;

const char *value_option_name(enum value_option option);

/* Returns the option whose name is the first length bytes of name, or -1. */
int value_option_find(const char *name, size_t length);

/* Whether this is the word `none`, which puts an option back to its default. */
bool value_option_is_reset(const char *text);

/*
 * changes has an item for each option: NULL to keep it, or else its new text. This returns whether
 * any of them would change it.
 */
bool value_options_differ(const struct value_options *old, const char *const *changes);

/*
 * Returns the old options with these changes, which it copies, or NULL after filling in error. It
 * does not check the word for `missing`. Free the result with value_options_free().
 */
const struct value_options *value_options_change(const struct value_options *old,
						 const char *const *changes,
						 struct option_error *error);

/* Accepts no_value_options. */
void value_options_free(const struct value_options *options);

bool value_options_have_limit(const struct value_options *options);

/* Whether `warn` or `crit` is a limit of numbers. */
bool value_options_have_bounds(const struct value_options *options);

#endif
