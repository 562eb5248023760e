/* Splits a protocol line into words, undoing quotes and backslashes. */
#ifndef PROTO_TOKENS_H
#define PROTO_TOKENS_H

#include "proto/bounds.h"

#include <stdbool.h>

struct tokens {
	int count;
	char *word[MAX_TOKENS];
};

/* Works in place: the words point into line. False on bad syntax or too many words. */
bool tokens_split(char *line, struct tokens *tokens);

#endif
