/* Reads what the daemon says of a panel: its snapshot, and its screenshot. */
#ifndef CLIENT_SNAPSHOT_H
#define CLIENT_SNAPSHOT_H

#include "client/link.h"
#include "preview/preview.h"

/*
 * Fills *preview, which keeps no pointer to json and needs no freeing. Prints an error and returns
 * UNREACHABLE if json is not a valid snapshot.
 */
enum outcome snapshot_parse(const char *json, struct preview *preview);

#define DISPLAY_COMMAND_SIZE 256

/* Like format_command(), with no option but the display. */
void format_display_command(const struct invocation *invocation, const char *verb,
			    char line[DISPLAY_COMMAND_SIZE]);

/* Asks for one snapshot of the invocation's display, and parses it. Prints any error. */
enum outcome snapshot_fetch(struct link *link, const struct invocation *invocation,
			    struct preview *preview);

struct json_object;

/* Reads the members `width` and `height`. Any that is missing is 0. */
struct extent size_of_json(struct json_object *object);

bool is_screenshot(const char *reply);

/*
 * Returns the PNG file in a reply to `screenshot`, for the caller to free(). Prints an error and
 * returns NULL if there is none.
 */
uint8_t *screenshot_parse(const char *reply, size_t *size);

#endif
