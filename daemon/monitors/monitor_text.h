/* Builds the text of a monitor's message from the fields of its body. */
#ifndef MONITORS_MONITOR_TEXT_H
#define MONITORS_MONITOR_TEXT_H

#include "proto/bounds.h"
#include "util/json.h"

/* It starts zeroed. */
struct monitor_text {
	char bytes[MAX_MONITOR_TEXT + 1];
	size_t bytes_read; /* of the fields; beyond a limit, no more are read */
};

/*
 * Appends a field as new lines, without its markup and its blank lines, and cut to max bytes.
 * Returns false if that leaves nothing, or if field is NULL or is neither a string nor a number.
 */
bool monitor_text_add(struct monitor_text *text, struct json_object *field, size_t max);

/* The same for a name or a label, in which nothing is markup. */
bool monitor_text_add_plain(struct monitor_text *text, struct json_object *field, size_t max);

/* Appends text that has been filtered already, as new lines. */
void monitor_text_add_lines(struct monitor_text *text, const char *lines);

#endif
