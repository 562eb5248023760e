#include "monitors/monitor_text.h"

#include "monitors/markup.h"
#include "proto/encoding.h"
#include "proto/flatten.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#define BLANKS " \t"

/* Markup and links may take many times the bytes of the text that they leave. */
#define READ_PER_KEPT 16
#define MAX_BYTES_READ 32768

static void add_line(char *text, size_t limit, const char *line, size_t size)
{
	size_t length = strlen(text), start = length ? length + 1 : 0;

	while (size && strchr(BLANKS, line[size - 1]))
		size--;
	if (!size || start >= limit)
		return;
	if (size > limit - start)
		size = encoding_whole_characters(line, limit - start);
	if (length)
		text[length] = '\n';
	*(char *)mempcpy(text + start, line, size) = '\0';
}

static void add_lines(char *text, size_t limit, const char *lines)
{
	for (const char *line = lines + strspn(lines, BLANKS); *line && strlen(text) + 1 < limit;
	     line += strspn(line, "\n")) {
		size_t size = strcspn(line, "\n");

		add_line(text, limit, line, size);
		line += size;
	}
}

/* Returns where the last state of a line starts, if a progress meter has drawn it several times. */
static const char *skip_overwritten(const char *line, const char *end)
{
	while (end > line && end[-1] == '\r')
		end--;
	const char *last_return = memrchr(line, '\r', (size_t)(end - line));

	return last_return ? last_return + 1 : line;
}

/*
 * Copies at most `room` bytes from the start of a field, since filtering a whole log would stall
 * the daemon for the sake of its first lines. Free the result with free().
 */
static char *copy_start(const char *at, size_t size, size_t room)
{
	char *copy = must(malloc((size < room ? size : room) + 1)), *out = copy;
	const char *end = at + size;

	if (size <= room) {
		out = mempcpy(out, at, size);
	} else {
		for (at += strspn(at, BLANKS "\r\n"); at < end && room;) {
			const char *line_feed = memchr(at, '\n', (size_t)(end - at));
			const char *line = skip_overwritten(at, line_feed ? line_feed : end);

			at = line_feed ? line_feed + 1 : end;
			size = (size_t)(at - line) < room ? (size_t)(at - line) : room;
			out = mempcpy(out, line, size);
			room -= size;
		}
		out = copy + encoding_whole_characters(copy, (size_t)(out - copy));
	}
	encoding_blank_nuls(copy, out);
	*out = '\0';
	return copy;
}

static bool add_field(struct monitor_text *text, struct json_object *field, size_t max,
		      bool has_markup)
{
	size_t before = strlen(text->bytes), room = MAX_BYTES_READ - text->bytes_read;

	if (!json_is_text(field) || !room)
		return false;
	const char *bytes = json_object_get_string(field);
	bool is_string = json_object_is_type(field, json_type_string);
	char *copy = copy_start(
		bytes, is_string ? (size_t)json_object_get_string_len(field) : strlen(bytes),
		max * READ_PER_KEPT < room ? max * READ_PER_KEPT : room);

	text->bytes_read += strlen(copy);
	flatten_output(copy);
	if (has_markup)
		markup_strip(copy);
	add_lines(text->bytes, before + max < MAX_MONITOR_TEXT ? before + max : MAX_MONITOR_TEXT,
		  copy);
	free(copy);
	return strlen(text->bytes) > before;
}

bool monitor_text_add(struct monitor_text *text, struct json_object *field, size_t max)
{
	return add_field(text, field, max, true);
}

bool monitor_text_add_plain(struct monitor_text *text, struct json_object *field, size_t max)
{
	return add_field(text, field, max, false);
}

void monitor_text_add_lines(struct monitor_text *text, const char *lines)
{
	add_lines(text->bytes, MAX_MONITOR_TEXT, lines);
}

static bool is_decoration(int32_t code)
{
	utf8proc_category_t category = utf8proc_category(code);

	return category == UTF8PROC_CATEGORY_SO || category == UTF8PROC_CATEGORY_CF ||
	       code == EMOJI_SELECTOR || (code > 0 && code < 0x80 && strchr(BLANKS ".:!", code));
}

/* Moves *line past the decoration at its start, and returns its size without that at its end. */
static size_t trim_decoration(const char **line)
{
	const char *start = NULL, *end = *line;

	for (const char *at = *line; *at && *at != '\n';) {
		int32_t code;
		utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)at, -1, &code);
		const char *next = at + (length > 0 ? length : 1);

		if (length < 1 || !is_decoration(code)) {
			start = start ? start : at;
			end = next;
		}
		at = next;
	}
	*line = start ? start : end;
	return (size_t)(end - *line);
}

/* Returns the start of the next line, or the end of the text. */
static const char *next_line(const char *line)
{
	line += strcspn(line, "\n");
	return line + (*line != '\0');
}

/* Returns what follows the title, if `lines` start with all of it, or else `lines`. */
static const char *skip_title(const char *title, const char *lines)
{
	const char *line = lines;

	for (; *title; title = next_line(title), line = next_line(line)) {
		const char *wanted = title, *found = line;
		size_t size = trim_decoration(&wanted);

		if (!size || size != trim_decoration(&found) ||
		    strncasecmp(wanted, found, size) != 0)
			return lines;
	}
	return line;
}

void monitor_text_add_under_title(struct monitor_text *text, const char *lines)
{
	if (!*text->bytes) {
		add_line(text->bytes, MAX_MONITOR_TEXT, lines, strcspn(lines, "\n"));
		lines = next_line(lines);
	}
	for (const char *line = skip_title(text->bytes, lines); *line; line = next_line(line))
		add_line(text->bytes, MAX_MONITOR_TEXT, line, strcspn(line, "\n"));
}

static bool is_link(const char *line)
{
	line += strspn(line, BLANKS);
	return (!strncmp(line, "http://", strlen("http://")) ||
		!strncmp(line, "https://", strlen("https://"))) &&
	       strcspn(line, BLANKS "\n") == strcspn(line, "\n");
}

void monitor_text_drop_links(struct monitor_text *text)
{
	char kept[sizeof(text->bytes)] = "";
	bool is_in_list = true;

	for (const char *line = text->bytes; *line; line = next_line(line)) {
		size_t size = strcspn(line, "\n");

		if (is_in_list || !is_link(line))
			add_line(kept, MAX_MONITOR_TEXT, line, size);
		if (!is_link(line))
			is_in_list = size && line[size - 1] == ':';
	}
	memcpy(text->bytes, kept, sizeof(kept));
}
