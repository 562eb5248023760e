#include "client/sysinfo/first_line.h"

#include "client/charset.h"
#include "proto/bounds.h"
#include "proto/encoding.h"
#include "proto/flatten.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BLANKS " \t"

static bool moves_cursor_back(char byte)
{
	return byte == '\r' || byte == '\b';
}

/* Returns the start of the last run of carriage returns and backspaces, or text if it has none. */
static char *find_last_rewrite(char *text)
{
	char *at = text + strlen(text);

	while (at > text && !moves_cursor_back(at[-1]))
		at--;
	while (at > text && moves_cursor_back(at[-1]))
		at--;
	return at;
}

/* Leaves UTF-16 and binary data alone, and a first line that is complete. */
static void make_room(struct first_line *line)
{
	char *start = line->bytes + strspn(line->bytes, BLANKS "\r\n"), *end = line->bytes;

	if (strlen(line->bytes) < line->size)
		return;
	char *rest = strchr(start, '\n') ? start : find_last_rewrite(start);

	if (rest > start) {
		char control = *rest;

		*rest = '\0';
		flatten_output(start);
		end += strlen(start);
		memmove(line->bytes, start, (size_t)(end - line->bytes));
		*rest = control;
	}
	memmove(end, rest, strlen(rest) + 1);
	line->size = strlen(line->bytes);
}

ssize_t first_line_read(struct first_line *line, int fd)
{
	char surplus[FIRST_LINE_BUFFER];

	if (line->size == FIRST_LINE_BUFFER && !line->dropped)
		make_room(line);
	size_t room = FIRST_LINE_BUFFER - line->size;
	ssize_t count = room ? read(fd, line->bytes + line->size, room)
			     : read(fd, surplus, sizeof(surplus));

	if (count <= 0)
		return count;
	line->total += (size_t)count;
	if (room)
		line->size += (size_t)count;
	else
		line->dropped += (size_t)count;
	line->bytes[line->size] = '\0';
	return count;
}

bool first_line_is_endless(const struct first_line *line)
{
	return line->total - line->dropped > (size_t)FIRST_LINE_MAX_INPUT_MIB * MIB;
}

static bool take_text(const char *bytes, size_t byte_count, char *text, size_t size)
{
	char name[CHARSET_NAME_SIZE];
	char *all = encoding_read_message(bytes, byte_count, charset_of_locale(name));

	*text = '\0';
	if (!all)
		return false;
	flatten_output(all);
	const char *start = all + strspn(all, BLANKS "\n");
	size_t length = strcspn(start, "\n");

	if (length >= size)
		length = encoding_whole_characters(start, size - 1);
	while (length && strchr(BLANKS, start[length - 1]))
		length--;
	snprintf(text, size, "%.*s", (int)length, start);
	free(all);
	return true;
}

bool first_line_text(const struct first_line *line, bool has_ended, char *text, size_t size)
{
	const char *last_break = memrchr(line->bytes, '\n', line->size);
	size_t whole_lines = last_break ? (size_t)(last_break - line->bytes) : 0;

	return take_text(line->bytes, has_ended ? line->size : whole_lines, text, size);
}

bool first_line_of(const char *string, char *text, size_t size)
{
	return take_text(string, strlen(string), text, size);
}
