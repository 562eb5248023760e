#include "proto/ini_lines.h"

#include "proto/encoding.h"

#include <string.h>

#define BLANKS " \t\f\v\x1a" /* the last is the end-of-file mark of old editors */

bool ini_lines_begin(struct ini_lines *lines, const char *bytes, size_t size)
{
	char *text = encoding_normalise(bytes, size);

	*lines = (struct ini_lines){ text, text };
	return text;
}

char *ini_lines_next(struct ini_lines *lines)
{
	while (*lines->rest) {
		char *line = lines->rest;

		lines->rest += ini_line_size(line);
		lines->number++;
		line[strcspn(line, "\r\n")] = '\0';
		if (!ini_is_only_comment(line))
			return ini_skip_blanks(line);
	}
	return NULL;
}

size_t ini_line_size(const char *text)
{
	size_t length = strcspn(text, "\r\n");

	if (text[length] == '\r' && text[length + 1] == '\n')
		return length + 2;
	return text[length] ? length + 1 : length;
}

char *ini_skip_blanks(char *at)
{
	for (at += strspn(at, BLANKS); !strncmp(at, "\xc2\xa0", 2); at += strspn(at, BLANKS))
		at += 2;
	return at;
}

char *ini_trim(char *text)
{
	char *start = ini_skip_blanks(text), *end = start;

	for (char *at = start; *at; at = ini_skip_blanks(end))
		end = at + 1;
	*end = '\0';
	return start;
}

char *ini_unquote(char *text)
{
	size_t length = strlen(text);

	if (length < 2 || *text != '"' || text[length - 1] != '"')
		return text;
	text[length - 1] = '\0';
	return text + 1;
}

/* strchr() also matches the NUL. */
bool ini_is_only_comment(char *at)
{
	return strchr("#;", *ini_skip_blanks(at));
}
