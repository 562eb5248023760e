/* Cuts a byte stream into lines that end in LF, CR or NUL. Holds memory only while it holds bytes.
 */
#ifndef PROTO_LINES_H
#define PROTO_LINES_H

#include <stdbool.h>
#include <stddef.h>

/* All zeroes is an empty reader. */
struct lines {
	char *data;
	size_t start, end;
	bool skipping; /* through the tail of a line that was too long */
};

enum line_result {
	LINE_NONE,
	LINE_READY,
	LINE_TOO_LONG, /* once per such line, with its first MAX_LINE bytes */
};

/* Where to read into, once lines_next() has given LINE_NONE. NULL without memory. */
char *lines_room(struct lines *lines, size_t *size);
void lines_add(struct lines *lines, size_t count);

/*
 * The next line that is not empty. It may be modified, and lasts until the next call.
 * With at_end, bytes that lack a terminator count as a line.
 */
enum line_result lines_next(struct lines *lines, bool at_end, char **line);

void lines_clear(struct lines *lines);

#endif
