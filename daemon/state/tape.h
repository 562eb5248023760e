/*
 * A JSON document as a list of values that are not formatted yet. Recording it is quick enough for
 * the event loop, and it shares nothing with its source, so another thread can write it.
 */
#ifndef STATE_TAPE_H
#define STATE_TAPE_H

#include "state/records.h"

#include <stdio.h>

/* It starts zeroed. Equal documents have equal bytes. Free those with free(). */
struct tape {
	char *bytes;
	size_t size, room;
	bool has_ttl;
};

/* A name is that of the member, and must be a constant. It is NULL for an item of an array. */

/* Starts an object with '{' or an array with '[', and ends it with the other bracket. */
void tape_bracket(struct tape *tape, const char *name, char bracket);

void tape_int(struct tape *tape, const char *name, int value);
void tape_reals(struct tape *tape, const char *name, const double *values, int count);

/* The same with the precision of a float, and null for NAN. */
void tape_levels(struct tape *tape, const char *name, const double *levels, int count);

/* Adds the members of a struct to the open object. */
void tape_record(struct tape *tape, const struct saved_member *record, const void *object);

/*
 * Writes the values, each after a comma unless it is first in its brackets. Times count from now.
 */
void tape_write(const struct tape *tape, nanos now, FILE *out);

#endif
