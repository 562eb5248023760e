/* JSON pointers in a query: in ?title={/alarm/name}, the braces stand for that member of the body.
 */
#ifndef MONITORS_POINTERS_H
#define MONITORS_POINTERS_H

#include "util/json.h"

#define MAX_PARAMETERS_WITH_POINTERS 16
#define POINTER_SIZE 81
#define POINTER_LIST_SIZE 360

/* Whether the value of a parameter has a pointer. */
bool pointers_in(const char *value);

/* Returns how many values have one, in an object of strings. */
int pointers_count_parameters(struct json_object *query);

/*
 * Returns a copy of query with each pointer replaced, for the caller to json_object_put(). A member
 * that is missing or has no text counts as empty, and a parameter that has only such pointers is
 * left out. `missing` gets the first pointer of the first such parameter, or "".
 */
struct json_object *pointers_expand(struct json_object *query, struct json_object *body,
				    char missing[POINTER_SIZE]);

/*
 * Lists the pointers to as many of the body's values as fit, each in braces and with ", " between
 * them. Strings come first, and then the least nested.
 */
void pointers_list(struct json_object *body, char list[POINTER_LIST_SIZE]);

#endif
