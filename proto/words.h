/* Words as a value's limits and names see them: split at blanks and commas, in any letter case. */
#ifndef PROTO_WORDS_H
#define PROTO_WORDS_H

#include <stdbool.h>
#include <stddef.h>

/* Moves *text to the start of its next word, and returns the length of that, or 0 at the end. */
size_t words_next(const char **text);

/* Compares so many bytes of each, in any letter case. They need not be UTF-8. */
bool words_equal(const char *a, size_t a_size, const char *b, size_t b_size);

/* Whether any word of the one is a word of the other. */
bool words_overlap(const char *a, const char *b);

#endif
