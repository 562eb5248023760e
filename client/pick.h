/* Takes one member out of a text that is JSON. */
#ifndef CLIENT_PICK_H
#define CLIENT_PICK_H

struct json_object;

enum pick_result {
	PICK_OK,
	PICK_NOT_JSON,
	PICK_NO_MEMBER,
	PICK_NOT_FLAT,
	PICK_TOO_DEEP,
	PICK_TOO_COMPLEX,
};

/*
 * pointer is a JSON pointer, such as /ENERGY/Power. On success, sets *text to a copy of the member
 * for the caller to free(): a string without its quotes, or anything else as it was written.
 */
enum pick_result pick_member(const char *json, const char *pointer, char **text);

/* The same in two steps, for several members. Call json_object_put(*whole) whatever the result. */
enum pick_result pick_parse(const char *json, struct json_object **whole);
enum pick_result pick_from(struct json_object *whole, const char *pointer, char **text);

/* Says what is wrong with a text, to follow "which". */
const char *pick_complaint(enum pick_result result);

#endif
