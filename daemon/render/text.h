/* Converts bytes from users into code points, one for each cell, and code points into UTF-8. */
#ifndef RENDER_TEXT_H
#define RENDER_TEXT_H

#include "proto/bounds.h"
#include "util/base.h"

/*
 * The most cells in a text. Voiced kana and ligatures expand to several cells, but hardly ever to
 * more cells than they had bytes.
 */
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

/* For where there is no character ROM to ask. Returns any other code as it is. */
static inline uint32_t byte_code_as_latin1(uint32_t code)
{
	return is_byte_code(code) ? code - BYTE_CODE(0) : code;
}

/* How to read bytes that are not printable ASCII. */
enum text_mode {
	/*
	 * As UTF-8 where that is valid and as Windows-1252 otherwise. The text is composed (NFC),
	 * control characters become spaces, and colour codes and characters without width are
	 * dropped.
	 */
	TEXT_UNICODE,
	/*
	 * The same, but a grapheme takes one cell, and pictures that only decorate are dropped.
	 * This moves the cells after them, so it is for messages and not for clients' widgets.
	 */
	TEXT_GRAPHEMES,
	/* The same for a typeface, not for cells: graphemes stay whole, with marks and joiners. */
	TEXT_FOR_FONTS,
	/*
	 * Text that is mostly UTF-8 is read as with TEXT_UNICODE. Other text loses its colour codes
	 * and is read as with TEXT_BYTES, which is what LCDd's clients expect.
	 */
	TEXT_UTF8_OR_BYTES,
	/* Bytes from 0x10 up become BYTE_CODE()s, even in valid UTF-8. Lower ones become spaces. */
	TEXT_BYTES,
};

/*
 * Decodes size bytes, which need not end in a NUL, into text. It cannot fail: input beyond MAX_LINE
 * bytes and output beyond MAX_TEXT_LENGTH cells are dropped.
 */
void text_decode(struct text *text, const char *bytes, size_t size, enum text_mode mode);

/* Whether the whole string is valid UTF-8. */
bool text_is_utf8(const char *bytes);

/*
 * Returns the codes as a UTF-8 string, with spaces for control characters. The result is never
 * NULL, and the caller frees it with free().
 */
char *text_encode(const uint32_t *codes, int length);
char *text_encode_lines(const uint32_t *codes, int length); /* keeps line feeds */

/*
 * Converts any string to valid UTF-8, reading stray bytes as Windows-1252. Control characters other
 * than line feeds become spaces. The result is never NULL, and the caller frees it with free().
 */
char *text_clean(const char *bytes);

/*
 * Whether the common prefix and suffix of two texts together make up less than half of the longer
 * text.
 */
bool text_mostly_differs(const uint32_t *old, int old_length, const uint32_t *codes, int length);

#endif
