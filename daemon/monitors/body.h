/* Works out whether a notification's body is JSON, a form, text or a file, and reads it. */
#ifndef MONITORS_BODY_H
#define MONITORS_BODY_H

#include "monitors/webhook.h"

/* For an error message. */
#define FILE_CURE "Beside a file, the text goes in X-Message or ?message="

/*
 * Returns the body as request_read_text() does. A multipart form, whose parts are converted one by
 * one, stays as it is. A file, such as a picture, becomes the empty text, in place.
 */
char *body_read_text(struct request *request, const struct webhook *webhook);

/*
 * Reads that text as a JSON object or array, for the caller to json_object_put(). A form gives a
 * member for each field, and plain text the member "message". Returns NULL on failure.
 */
struct json_object *body_read_fields(struct request *request, const struct webhook *webhook,
				     char *text);

#endif
