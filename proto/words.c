#include "proto/words.h"

#include <string.h>
#include <utf8proc.h>

#define SEPARATORS " \t,"

size_t words_next(const char **text)
{
	*text += strspn(*text, SEPARATORS);
	return strcspn(*text, SEPARATORS);
}

/* Takes one character, in lower case. A byte that is not UTF-8 is read as Latin-1. */
static int32_t take_letter(const char **text, const char *end)
{
	int32_t code;
	utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)*text, end - *text, &code);

	if (length < 1) {
		code = (unsigned char)**text;
		length = 1;
	}
	*text += length;
	return utf8proc_tolower(code);
}

bool words_equal(const char *a, size_t a_size, const char *b, size_t b_size)
{
	const char *a_end = a + a_size, *b_end = b + b_size;

	while (a < a_end && b < b_end)
		if (take_letter(&a, a_end) != take_letter(&b, b_end))
			return false;
	return a == a_end && b == b_end;
}

bool words_overlap(const char *a, const char *b)
{
	for (size_t a_size; (a_size = words_next(&a)); a += a_size) {
		const char *word = b;

		for (size_t size; (size = words_next(&word)); word += size)
			if (words_equal(a, a_size, word, size))
				return true;
	}
	return false;
}
