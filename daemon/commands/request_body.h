/* Reads the body that comes with a request over HTTP. Failures are reported as in request.h. */
#ifndef COMMANDS_REQUEST_BODY_H
#define COMMANDS_REQUEST_BODY_H

#include "commands/request.h"
#include "util/json.h"

#define HEADER_PARAMETER_SIZE 72

/* Follows the error of a parser. */
#define JSON_CURE \
	"; send the whole of it, with quotes, backslashes and line breaks in strings escaped"

/*
 * Copies a header's parameter, such as "charset", without its quotes and cut to fit. Returns NULL
 * if it is missing or empty, or header is NULL, and otherwise value.
 */
const char *header_parameter(const char *header, const char *name,
			     char value[HEADER_PARAMETER_SIZE]);

/* Whether the type, which may be NULL, is that of a picture, a sound, a video or a PDF. */
bool content_type_is_media(const char *content_type);

/* Checks that any charset that content_type names is known. content_type may be NULL. */
int request_check_charset(struct request *request, const char *content_type);

/*
 * Returns the bytes, which a NUL must follow, as text. That is `bytes` itself if they need no
 * conversion from the charset that content_type names, and otherwise a string for the caller to
 * free(). content_type may be NULL. Returns NULL on failure.
 */
char *request_read_text(struct request *request, char *bytes, size_t size,
			const char *content_type);

/* Checks that parsing may take this much memory. */
int request_check_json_memory(struct request *request, size_t memory);

/* Parses a JSON object, which the caller releases with json_object_put(). NULL on failure. */
struct json_object *request_parse_json(struct request *request, const char *text);

#endif
