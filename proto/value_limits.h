/* Judges a value's text by its limits. */
#ifndef PROTO_VALUE_LIMITS_H
#define PROTO_VALUE_LIMITS_H

#include "proto/value_text.h"

struct judgement {
	enum grade grade;
	/* What it would be if each limit were a twentieth stricter. A mark lasts while this does.
	 */
	enum grade within_margin;
	int unfit_limit; /* VALUE_WARN or VALUE_CRIT if that limit cannot judge the text, or else -1
			  */
};

/*
 * Returns a bound in the units of the reading's level, or NAN if it was not given or the two cannot
 * be compared, as 80 cannot with 24G.
 */
double bound_as_level(const struct bound *bound, const struct value_reading *reading);

/* words is the text as it shows. The reading is not of an unknown text. */
struct judgement limits_judge(const struct value_options *options,
			      const struct value_reading *reading, const char *words);

/*
 * For a level that rises with time: returns the lowest one above the reading's at which the
 * judgement may change, or INFINITY.
 */
double limits_next_level(const struct value_options *options, const struct value_reading *reading);

#endif
