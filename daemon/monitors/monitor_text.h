/* Builds the text of a monitor's message from the fields of its body. */
#ifndef MONITORS_MONITOR_TEXT_H
#define MONITORS_MONITOR_TEXT_H

#include "proto/bounds.h"
#include "util/json.h"

/* It follows many emoji, and Unicode counts it as an accent. */
#define EMOJI_SELECTOR 0xfe0f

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

/*
 * The same, but for the lines at the start that repeat the title. If text is empty, the first line
 * is the title. Letter case does not count, and nor do emoji or a full stop round a line.
 */
void monitor_text_add_under_title(struct monitor_text *text, const char *lines);

/*
 * Removes each line that is only a URL, which nobody can follow from a panel. A URL stays if it may
 * be the subject: when it is the first line, or is in a list that a colon opens.
 */
void monitor_text_drop_links(struct monitor_text *text);

#endif
