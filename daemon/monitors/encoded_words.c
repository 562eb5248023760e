#include "monitors/encoded_words.h"

#include "proto/encoding.h"
#include "proto/hex.h"
#include "util/base.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_CHARSET 40

/* Returns the number of bytes, which is at most size. */
static size_t decode_q(const char *text, size_t size, char *bytes)
{
	char *out = bytes;

	for (size_t at = 0; at < size; at++) {
		if (text[at] == '=' && isxdigit((unsigned char)text[at + 1]) &&
		    isxdigit((unsigned char)text[at + 2])) {
			hex_decode(text + at + 1, 1, (uint8_t *)out++);
			at += 2;
		} else {
			*out++ = (char)(text[at] == '_' ? ' ' : text[at]);
		}
	}
	return (size_t)(out - bytes);
}

/* Returns the text of the word at *at for the caller to free(), and moves past it; or NULL. */
static char *decode_word(const char **at)
{
	if (strncmp(*at, "=?", 2) != 0)
		return NULL;
	const char *name = *at + 2, *kind = name + strcspn(name, "?");

	if (kind == name || !kind[0] || !kind[1] || !strchr("BbQq", kind[1]) || kind[2] != '?')
		return NULL;
	const char *text = kind + 3;
	size_t size = strcspn(text, "?");
	char charset[MAX_CHARSET + 1];

	/* A language may follow the charset, after a star. */
	snprintf(charset, sizeof(charset), "%.*s", (int)strcspn(name, "*?"), name);
	if (strncmp(text + size, "?=", 2) != 0 || !encoding_is_known(charset))
		return NULL;
	char *bytes = alloc_zeroed(size + 1), *decoded = NULL;
	bool is_q = tolower((unsigned char)kind[1]) == 'q';
	const char *end = text + size;

	size = is_q ? decode_q(text, size, bytes) : encoding_decode_base64(&text, bytes);
	if (is_q || text + strspn(text, "=") == end)
		decoded = encoding_read_message(bytes, size, charset);
	free(bytes);
	if (decoded)
		*at = end + 2;
	return decoded;
}

char *encoded_words_decode(const char *header)
{
	char *text = alloc_zeroed(ENCODING_GROWTH * strlen(header) + 1), *out = text;
	char *word_end = NULL; /* of the last word, for as long as only blanks follow it */

	for (const char *at = header; *at;) {
		char *word = decode_word(&at);

		if (word) {
			word_end = out = stpcpy(word_end ? word_end : out, word);
			free(word);
			continue;
		}
		if (!isblank((unsigned char)*at))
			word_end = NULL;
		*out++ = *at++;
	}
	*out = '\0';
	return text;
}
