/* Wrappers that shorten the common uses of json-c. */
#ifndef UTIL_JSON_H
#define UTIL_JSON_H

#include "util/base.h"

#include <json.h>

/*
 * Parses one whole JSON object in UTF-8. Release the result with json_object_put(). Returns NULL
 * and sets failure on failure.
 */
struct json_object *json_parse_object(const char *text, struct failure *failure);

/*
 * Returns the member, which object still owns, or NULL if it is missing or of another type.
 * json_type_double also matches an integer.
 */
struct json_object *json_member(const struct json_object *object, const char *name,
				enum json_type type);

/* Returns the member if it is a string, and otherwise "". object may be NULL. */
const char *json_string(const struct json_object *object, const char *name);

/* Whether value, which may be NULL, is a string or a number. */
bool json_is_text(const struct json_object *value);

/*
 * Returns a copy of a string, with each NUL replaced by a space, or a number as it was written.
 * Free it with free(). Returns NULL for any other value.
 */
char *json_copy_text(struct json_object *value);

/*
 * Adds a member to object, which takes ownership of value. A NULL value is JSON's null. name is not
 * copied, so it must be a constant. Returns value.
 */
struct json_object *json_put(struct json_object *object, const char *name,
			     struct json_object *value);

/* Appends value to array, which takes ownership of it. Returns value. */
struct json_object *json_push(struct json_object *array, struct json_object *value);

/* These add a member with a copy of the value. As in json_put(), name must be a constant. */
void json_put_int(struct json_object *object, const char *name, int64_t value);
void json_put_bool(struct json_object *object, const char *name, bool value);
void json_put_string(struct json_object *object, const char *name, const char *utf8);

/* Like json_put_int(), for a time. It is written in seconds, to three decimal places. */
void json_put_seconds(struct json_object *object, const char *name, nanos time);

/* Releases object, and returns its JSON text as one line. Free the result with free(). */
char *json_finish(struct json_object *object);

#endif
