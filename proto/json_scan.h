/*
 * Finds the extent of values in JSON text without parsing them, so that a large document can be
 * parsed a piece at a time, and a costly one refused first. It accepts any string, and leaves it to
 * the parser to find the errors. Results point into the text.
 */
#ifndef PROTO_JSON_SCAN_H
#define PROTO_JSON_SCAN_H

#include <stddef.h>

#define JSON_BLANKS " \t\r\n"

/*
 * Returns the end of the value at the start of text. Sets *memory to an upper bound on the bytes
 * that json-c would allocate for it, which can be hundreds of times its size.
 */
const char *json_skip_value(const char *text, size_t *memory);

/* Returns the start of a member's value in the object at the start of text, or NULL. */
const char *json_find_member(const char *text, const char *name);

/*
 * Takes the middle out of each string of more than three times `kept` bytes, which must be 8 or
 * more, and leaves about that many at each end. Blanks follow the string, so that the offsets in
 * json-c's errors stay right.
 */
void json_shorten_strings(char *text, size_t kept);

#endif
