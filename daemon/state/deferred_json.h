/*
 * A JSON document as a list of values that are not formatted yet. Recording it is quick enough for
 * the event loop, and it shares nothing with its source, so another thread can write it.
 */
#ifndef STATE_DEFERRED_JSON_H
#define STATE_DEFERRED_JSON_H

#include "state/records.h"

#include <stdio.h>

/* It starts zeroed. Equal documents have equal bytes. Free those with free(). */
struct deferred_json {
	char *bytes;
	size_t size, room;
	bool has_ttl;
};

/* A name is that of the member, and must be a constant. It is NULL for an item of an array. */

/* Starts an object with '{' or an array with '[', and ends it with the other bracket. */
void deferred_bracket(struct deferred_json *json, const char *name, char bracket);

void deferred_int(struct deferred_json *json, const char *name, int value);
void deferred_reals(struct deferred_json *json, const char *name, const double *values, int count);

/* The same with the precision of a float, and null for NAN. */
void deferred_levels(struct deferred_json *json, const char *name, const double *levels, int count);

/* Adds the members of a struct to the open object. */
void deferred_record(struct deferred_json *json, const struct saved_member *record,
		     const void *object);

/*
 * Writes the values, each after a comma unless it is first in its brackets. Times count from now.
 */
void deferred_write(const struct deferred_json *json, nanos now, FILE *out);

#endif
