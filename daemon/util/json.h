/* Short forms of json-c's calls. */
#ifndef UTIL_JSON_H
#define UTIL_JSON_H

#include "util/base.h"

#include <json.h>

/* One whole JSON object, in any encoding that an editor or a shell gives it. NULL and problem on
 * failure. */
struct json_object *json_read_object(const char *bytes, size_t size, struct problem *problem);

/* An upper bound on what json_read_object() would allocate. It can be hundreds of times the size.
 */
size_t json_estimate_memory(const char *bytes, size_t size);

/* NULL if the member is missing or of another type. With json_type_double, integers count too. */
struct json_object *json_member(const struct json_object *object, const char *name,
				enum json_type type);

/* A string's bytes with any NUL as a space, to free(). */
char *json_copy_string(struct json_object *string);

/* Returns value, which object now owns. name must be a constant. */
struct json_object *json_put(struct json_object *object, const char *name,
			     struct json_object *value);
struct json_object *json_push(struct json_object *array, struct json_object *value);
void json_put_int(struct json_object *object, const char *name, int64_t value);
void json_put_bool(struct json_object *object, const char *name, bool value);
void json_put_string(struct json_object *object, const char *name, const char *utf8);
void json_put_seconds(struct json_object *object, const char *name, nanos time);

/* Frees object, and returns it as one line, to free(). */
char *json_finish(struct json_object *object);

#endif
