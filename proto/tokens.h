/* Splits a protocol line into words, undoing quotes and backslashes. */
#ifndef PROTO_TOKENS_H
#define PROTO_TOKENS_H

#include "proto/bounds.h"

#include <stdbool.h>

struct tokens {
	int count;
	char *word[MAX_TOKENS];
};

/*
 * Splits line in place. The words point into line, so they are valid as long as it is. Returns
 * false for an unclosed quote, a trailing backslash or more than MAX_TOKENS words.
 */
bool tokens_split(char *line, struct tokens *tokens);

#endif
