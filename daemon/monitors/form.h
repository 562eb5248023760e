/* Reads the fields of an HTML form, in either of its encodings. */
#ifndef MONITORS_FORM_H
#define MONITORS_FORM_H

#include "util/json.h"

/* Fields after this many are ignored. */
#define MAX_FORM_FIELDS 100

/*
 * Each returns a JSON object with a string for each field, which the caller releases with
 * json_object_put(). Whatever is not a field of text is skipped. They use body as scratch space.
 * type is the request's Content-Type, which names the charset or the boundary. A multipart body
 * without a whole part gives NULL.
 */
struct json_object *form_read_urlencoded(char *body, const char *type);
struct json_object *form_read_multipart(char *body, size_t size, const char *type);

#endif
