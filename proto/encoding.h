/* Converts text to UTF-8, from the encodings in which editors and shells write it. */
#ifndef PROTO_ENCODING_H
#define PROTO_ENCODING_H

#include <stdbool.h>
#include <stddef.h>

/* encoding_detect() looks at no more bytes than this. */
#define ENCODING_DETECT_SIZE 4

struct encoding {
	/*
	 * As iconv knows it. NULL for UTF-8 and for a code page that nobody has named, which are
	 * kept.
	 */
	const char *name;
	size_t mark_size; /* of the byte-order mark, which is not part of the text */
};

/* UTF-8 takes at most so many times the bytes of another encoding. */
#define ENCODING_GROWTH 3

/* Whether the name is one that the other functions can take as a charset. */
bool encoding_is_known(const char *charset);

/*
 * The bytes decide if they have a byte-order mark or look like UTF-16. Otherwise it is the charset
 * that their sender names, which may be NULL. The result borrows that name.
 */
struct encoding encoding_detect(const char *bytes, size_t size, const char *charset);

/*
 * Converts *size bytes, which have no byte-order mark, into out. That must have room for
 * ENCODING_GROWTH times as many. Sets *size to the number of bytes left over from an incomplete
 * last character. Returns the end of the output, or NULL if the bytes are not in this encoding.
 */
char *encoding_convert(struct encoding encoding, const char *bytes, size_t *size, char *out);

/*
 * Returns a NUL-terminated copy of a whole file without its byte-order mark, converted to UTF-8 if
 * it was UTF-16 or UTF-32. Other bytes are copied without validation. Free the result with free().
 * Returns NULL if the conversion fails, the text contains a NUL, or there is no memory.
 */
char *encoding_normalise(const char *bytes, size_t size);

/*
 * The same for the text of a message, in which a NUL becomes a space and an incomplete last
 * character is dropped. Bytes that have a NUL and are not UTF-8 are binary data, and give NULL.
 */
char *encoding_read_message(const char *bytes, size_t size, const char *charset);

bool encoding_is_utf8(const char *at, const char *end);

/* Replaces each NUL from text up to end with a space. */
void encoding_blank_nuls(char *text, const char *end);

/* Returns the size of the bytes without a UTF-8 character that is cut off at their end. */
size_t encoding_whole_characters(const char *bytes, size_t size);

/*
 * Moves *text past its leading white space, no-break spaces included, and returns its size without
 * that at its end.
 */
size_t encoding_trim(const char **text);

/*
 * Decodes base64 up to the first byte that is no digit, and leaves *text there. Returns the number
 * of bytes written, which is less than the number of digits.
 */
size_t encoding_decode_base64(const char **text, char *bytes);

#endif
