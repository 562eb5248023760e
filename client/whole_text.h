/* Collects all of a file, a reply or a command's output. */
#ifndef CLIENT_WHOLE_TEXT_H
#define CLIENT_WHOLE_TEXT_H

#include "proto/bounds.h"

#include <stdbool.h>
#include <sys/types.h>

/* The limit for what a value is taken from, and for the pages file. Callers check it. */
#define MAX_WHOLE_TEXT MIB
#define MAX_WHOLE_TEXT_WORDS "1 MiB"

/* Starts zeroed. */
struct whole_text {
	char *bytes; /* owned; NULL while there are none */
	size_t size;
};

/* Returns false, and adds nothing, if there is no memory. */
bool whole_text_add(struct whole_text *text, const char *bytes, size_t size);

/* Calls read() once, and returns its result, or -1 if there is no memory. */
ssize_t whole_text_read(struct whole_text *text, int fd);

/* Reads to the end of the file. Returns 0 or an errno, which is EFBIG beyond the limit. */
int whole_text_read_all(struct whole_text *text, int fd);

/* Frees the bytes, and leaves it empty. */
void whole_text_clear(struct whole_text *text);

#endif
