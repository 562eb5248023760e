#include "proto/tokens.h"

#include <stddef.h>

static bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

static char unescape(char c)
{
	switch (c) {
	case 'n':
		return '\n';
	case 'r':
		return '\r';
	case 't':
		return '\t';
	default:
		return c;
	}
}

/*
 * Removes the quotes and escapes of the word at `in`, in place, and ends it with a NUL. Returns the
 * rest of the line, or NULL on bad syntax.
 */
static char *take_word(char *in)
{
	char *out = in;
	char closing_quote = 0;

	while (*in) {
		char c = *in++;
		bool ends_word = closing_quote ? c == closing_quote : is_blank(c);

		if (ends_word) {
			closing_quote = 0;
			break;
		}
		if (c == '\\') {
			if (!*in)
				return NULL;
			*out++ = unescape(*in++);
		} else if (!closing_quote && (c == '"' || c == '{')) {
			closing_quote = c == '"' ? '"' : '}';
		} else {
			*out++ = c;
		}
	}
	*out = '\0';
	return closing_quote ? NULL : in;
}

bool tokens_split(char *line, struct tokens *tokens)
{
	tokens->count = 0;
	while (line) {
		while (is_blank(*line))
			line++;
		if (!*line)
			return true;
		if (tokens->count == MAX_TOKENS)
			return false;
		tokens->word[tokens->count++] = line;
		line = take_word(line);
	}
	return false;
}
