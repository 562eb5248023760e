#include "proto/flatten.h"

#include <string.h>
#include <utf8proc.h>

#define BELL 0x07
#define ESCAPE 0x1b
#define DELETE 0x7f
#define NEXT_LINE 0x85
#define FIRST_C1 0x80
#define LAST_C1 0x9f
/* A C1 control means the same as ESC followed by the byte that is this much lower. */
#define C1_OFFSET 0x40
#define STRAY_BYTE 0xfffd

/* Overwriting moves the rest of the line, so a limit keeps the work linear. */
#define MAX_BACKSPACE_BYTES 256

/* The output's last line. It lies in the part of the text that has been read. */
struct output_line {
	char *start, *cursor, *end;
	bool returned; /* the next character starts the line again */
};

/* Returns the length of the character at the start of size bytes. A stray byte is one character. */
static size_t read_character(const char *at, size_t size, int32_t *code)
{
	utf8proc_ssize_t length =
		utf8proc_iterate((const uint8_t *)at, (utf8proc_ssize_t)size, code);

	if (length > 0)
		return (size_t)length;
	*code = STRAY_BYTE;
	return 1;
}

static bool is_combining(int32_t code)
{
	return code >= 0x300 && utf8proc_charwidth(code) == 0;
}

static char *skip_range(char *at, char first, char last)
{
	while (*at >= first && *at <= last)
		at++;
	return at;
}

/* A string that is never terminated ends with its line, so that the lines after it are not lost. */
static char *skip_control_string(char *at)
{
	for (; *at && *at != '\n' && *at != ESCAPE; at++) {
		if (*at == BELL)
			return at + 1;
		if (!strncmp(at, "\xc2\x9c", 2))
			return at + 2;
	}
	return at; /* the terminator ESC \ is skipped as a sequence of its own */
}

/* Skips what follows a sequence's introducer, which is the byte after ESC. */
static char *skip_sequence(char introducer, char *at)
{
	bool is_control_sequence = introducer == '[';

	if (strchr("P]X^_", introducer))
		return skip_control_string(at);
	if (!is_control_sequence && introducer > '/')
		return at;
	at = skip_range(at, ' ', is_control_sequence ? '?' : '/');
	return *at >= '0' && *at <= '~' ? at + 1 : at;
}

static void move_back(struct output_line *line)
{
	int32_t code = 0;

	while (line->cursor > line->start && line->end - line->cursor < MAX_BACKSPACE_BYTES) {
		size_t length = 1;

		while (length < 4 && line->cursor - length > line->start &&
		       (*(line->cursor - length) & 0xc0) == 0x80)
			length++;
		if (read_character(line->cursor - length, length, &code) != length) {
			length = 1;
			code = STRAY_BYTE;
		}
		line->cursor -= length;
		if (!is_combining(code))
			return;
	}
}

/* Returns the end of the character at the cursor, with its combining marks. */
static char *end_of_cell(const struct output_line *line)
{
	char *at = line->cursor;
	int32_t code;

	while (at < line->end) {
		size_t length = read_character(at, (size_t)(line->end - at), &code);

		if (at > line->cursor && !is_combining(code))
			break;
		at += length;
	}
	return at;
}

static void put_character(struct output_line *line, const char *bytes, size_t length, int32_t code)
{
	char copy[4];

	if (line->returned)
		*line = (struct output_line){ line->start, line->start, line->start };
	const char *rest = is_combining(code) ? line->cursor : end_of_cell(line);
	size_t rest_size = (size_t)(line->end - rest);

	memcpy(copy, bytes, length);
	memmove(line->cursor + length, rest, rest_size);
	line->cursor = mempcpy(line->cursor, copy, length);
	line->end = line->cursor + rest_size;
}

static bool is_line_break(int32_t code)
{
	return (code >= '\n' && code <= '\f') || code == NEXT_LINE || code == 0x2028 ||
	       code == 0x2029;
}

bool is_terminal_control(int32_t code)
{
	bool sets_direction = code == 0x061c || code == 0x200e || code == 0x200f ||
			      (code >= 0x202a && code <= 0x202e) ||
			      (code >= 0x2066 && code <= 0x206f);

	return code < ' ' || (code >= DELETE && code <= LAST_C1) || is_line_break(code) ||
	       sets_direction;
}

static void end_line(struct output_line *line)
{
	char *next = line->end + 1;

	*line->end = '\n';
	*line = (struct output_line){ next, next, next };
}

static bool is_plain_ascii(const char *text)
{
	while (*text >= ' ' && *text <= '~')
		text++;
	return !*text;
}

void flatten_output(char *text)
{
	struct output_line line = { text, text, text };
	const char *end = text + strlen(text);

	if (is_plain_ascii(text))
		return;
	for (char *at = text, *next; at < end; at = next) {
		int32_t code;

		next = at + read_character(at, (size_t)(end - at), &code);
		if (is_line_break(code))
			end_line(&line);
		else if (code == ESCAPE && *next >= ' ' && *next <= '~')
			next = skip_sequence(*next, next + 1);
		else if (code >= FIRST_C1 && code <= LAST_C1)
			next = skip_sequence((char)(code - C1_OFFSET), next);
		else if (code == '\r')
			line.returned = true;
		else if (code == '\b')
			move_back(&line);
		else if (code == '\t' || (code >= ' ' && code != DELETE))
			put_character(&line, at, (size_t)(next - at), code);
	}
	while (line.end > text && line.end[-1] == '\n')
		line.end--;
	*line.end = '\0';
}

size_t flatten_colours(char *bytes, size_t size)
{
	char *out = bytes;

	for (char *at = bytes; at < bytes + size;) {
		char *end = at[0] == ESCAPE && at[1] == '[' ? skip_sequence('[', at + 2) : NULL;

		if (end && end[-1] == 'm')
			at = end;
		else
			*out++ = *at++;
	}
	return (size_t)(out - bytes);
}
