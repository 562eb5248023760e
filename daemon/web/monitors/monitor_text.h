/* Builds the text of a monitor's message from the fields of its body. */
#ifndef WEB_MONITORS_MONITOR_TEXT_H
#define WEB_MONITORS_MONITOR_TEXT_H

#include "proto/bounds.h"
#include "util/json.h"

/*
 * Appends a field as new lines, without its markup and its blank lines, and cut to max bytes.
 * Returns false if that leaves nothing, or if field is NULL or is neither a string nor a number.
 */
bool monitor_text_add(char text[MAX_MONITOR_TEXT + 1], struct json_object *field, size_t max);

/* The same for a name or a label, in which nothing is markup. */
bool monitor_text_add_plain(char text[MAX_MONITOR_TEXT + 1], struct json_object *field, size_t max);

#endif
