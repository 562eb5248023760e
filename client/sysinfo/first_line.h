/* Collects the first line of a program's output or of a file, in a buffer of fixed size. */
#ifndef CLIENT_SYSINFO_FIRST_LINE_H
#define CLIENT_SYSINFO_FIRST_LINE_H

#include <stdbool.h>
#include <sys/types.h>

#define FIRST_LINE_BUFFER 4096
#define FIRST_LINE_MAX_INPUT_MIB 4

/*
 * Starts zeroed. When the buffer is full, blank lines at its start and text that a progress meter
 * has overwritten are removed. Input for which there is still no room is counted and dropped.
 */
struct first_line {
	size_t total, dropped; /* bytes read, and those for which there was no room */
	size_t size;
	char bytes[FIRST_LINE_BUFFER + 1];
};

/* Calls read() once, and returns its result. */
ssize_t first_line_read(struct first_line *line, int fd);

/* Whether the line has not settled within FIRST_LINE_MAX_INPUT_MIB, so that it is time to give up.
 */
bool first_line_is_endless(const struct first_line *line);

/*
 * Writes the first line that is not blank into text, cleaned up as a message's text is. Unless the
 * input has ended, only a line with a line feed counts. Returns false, with an empty text, if the
 * bytes are not text.
 */
bool first_line_text(const struct first_line *line, bool has_ended, char *text, size_t size);

/* The same for a string. */
bool first_line_of(const char *string, char *text, size_t size);

#endif
