/* Users' bytes to code points, one for each cell, and back. */
#ifndef RENDER_TEXT_H
#define RENDER_TEXT_H

#include "proto/bounds.h"
#include "util/base.h"

/* Voiced kana and ligatures take several cells, but hardly more than they took bytes. */
#define TEXT_MAX (MAX_LINE + 1)

struct text {
	int length;
	uint32_t codes[TEXT_MAX];
};

/*
 * Reads UTF-8 where it is valid and Latin-1 otherwise, composes it (NFC), turns control characters
 * into spaces, and drops colour codes and what has no width. With raw, each byte is one code,
 * whatever it is.
 */
void text_decode(struct text *text, const char *bytes, size_t size, bool raw);

bool text_is_utf8(const char *bytes);

/* UTF-8 with control characters as spaces, to free(). */
char *text_encode(const uint32_t *codes, int length);

/* Any bytes as valid UTF-8 with no control characters but line feeds, to free(). */
char *text_clean(const char *bytes);

/* Whether two texts have less than half in common at their starts and ends. */
bool text_is_new(const uint32_t *old, int old_length, const uint32_t *codes, int length);

#endif
