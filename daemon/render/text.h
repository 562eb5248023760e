/* Users' bytes to code points, one for each cell, and back. */
#ifndef RENDER_TEXT_H
#define RENDER_TEXT_H

#include "proto/bounds.h"
#include "util/base.h"

/* Voiced kana and ligatures take several cells, but hardly more than they took bytes. */
#define MAX_TEXT_LENGTH (MAX_LINE + 1)

struct text {
	int length;
	uint32_t codes[MAX_TEXT_LENGTH];
};

/* A code beyond Unicode, for a byte whose meaning depends on the display's character ROM. */
#define BYTE_CODE(byte) (0x110000U + (byte))

static inline bool is_byte_code(uint32_t code)
{
	return code >= BYTE_CODE(0);
}

/* How to read bytes that are not printable ASCII. */
enum text_mode {
	/*
	 * As UTF-8 where that is valid and as Latin-1 otherwise. The text is composed (NFC),
	 * control characters become spaces, and colour codes and characters without width are
	 * dropped.
	 */
	TEXT_UNICODE,
	/* The same for UTF-8. In other text, bytes from 0x10 up are BYTE_CODE()s, as LCDd's clients
	   expect. */
	TEXT_UTF8_OR_BYTES,
	/* Those from 0x10 up are BYTE_CODE()s, even in UTF-8. */
	TEXT_BYTES,
};

void text_decode(struct text *text, const char *bytes, size_t size, enum text_mode mode);

bool text_is_utf8(const char *bytes);

/* UTF-8 with control characters as spaces, to free(). */
char *text_encode(const uint32_t *codes, int length);

/* Any bytes as valid UTF-8 with no control characters but line feeds, to free(). */
char *text_clean(const char *bytes);

/* Whether two texts have less than half in common at their starts and ends. */
bool text_mostly_differs(const uint32_t *old, int old_length, const uint32_t *codes, int length);

#endif
