/*
 * Reads a JSON object from a file in pieces, as json-c's tree of it all would be many times its
 * size.
 */
#ifndef UTIL_JSON_STREAM_H
#define UTIL_JSON_STREAM_H

#include "util/json.h"

#include <stdio.h>

/*
 * Gets a member's value with an index of -1. For an array it gets NULL first, and then each item
 * with its index. The value is released afterwards. Returns 0, or sets failure and returns -1.
 */
typedef int json_visit_fn(void *context, const char *name, int index, struct json_object *value,
			  struct failure *failure);

/*
 * Reads UTF-8 from the start of the file. No value or item may have more than max_size bytes.
 * Returns 0, or sets failure and returns -1.
 */
int json_stream_read(FILE *in, size_t max_size, json_visit_fn *visit, void *context,
		     struct failure *failure);

#endif
