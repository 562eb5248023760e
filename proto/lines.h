/*
 * Splits a byte stream into lines that end in LF, CR or NUL. The buffer is allocated on demand, and
 * freed when all of it has been consumed.
 */
#ifndef PROTO_LINES_H
#define PROTO_LINES_H

#include <stdbool.h>
#include <stddef.h>

/* A zeroed struct is an empty reader. It owns data, which lines_clear() frees. */
struct lines {
	char *data;
	size_t start, end; /* the offsets of the bytes not yet consumed */
	/*
	 * Optional: whether a line goes on after a CR, given the bytes that follow the CR, if any.
	 */
	bool (*continues)(const char *line, const char *after_return);
	bool has_waited; /* the owner sets this to end a line that is LINE_UNDECIDED */
	bool skipping;	 /* discarding the rest of a line that was too long */
};

enum line_result {
	LINE_NONE,	/* there is no complete line yet */
	LINE_UNDECIDED, /* the bytes end in a CR, after which `continues` says that it may go on */
	LINE_READY,
	LINE_TOO_LONG, /* returned once for such a line, with its first MAX_LINE bytes */
};

/*
 * Returns where to read more bytes into, and sets *size to the space there. Call it only on an
 * empty reader or after lines_next() has returned LINE_NONE or LINE_UNDECIDED. The reader owns the
 * buffer. Returns NULL if it cannot be allocated.
 */
char *lines_reserve(struct lines *lines, size_t *size);

/* Records that count bytes were written to the space that lines_reserve() just returned. */
void lines_add(struct lines *lines, size_t count);

/*
 * Sets *line to the next line that is not empty, without its terminator. It points into the
 * reader's buffer, may be modified, and is valid until the next call on this reader. With at_end,
 * remaining bytes that lack a terminator count as a line.
 */
enum line_result lines_next(struct lines *lines, bool at_end, char **line);

/*
 * Returns the bytes of the line that has no terminator yet, as a string that is valid until the
 * next call on this reader. Call it only after lines_next() has returned LINE_NONE.
 */
const char *lines_unfinished(const struct lines *lines);

/*
 * Frees the buffer and discards its bytes. The reader stays usable, and goes on skipping if it was
 * in a line that is too long.
 */
void lines_clear(struct lines *lines);

#endif
