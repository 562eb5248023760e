/* Finds a member of parsed JSON by a JSON pointer, such as /ENERGY/Power, and gives its text. */
#ifndef PROTO_JSON_MEMBER_H
#define PROTO_JSON_MEMBER_H

#include <stdbool.h>

struct json_object;

/*
 * Returns whether there is one. *member is borrowed from whole, and is NULL for null or for none.
 */
bool json_member_find(struct json_object *whole, const char *pointer, struct json_object **member);

/*
 * Returns a string without its quotes and with a space for each NUL, or anything else as it was
 * written, for the caller to free(). Returns NULL if there is no memory.
 */
char *json_member_text(struct json_object *member);

#endif
