#include "web/monitors/monitor_text.h"

#include "proto/encoding.h"
#include "proto/flatten.h"
#include "web/monitors/markup.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t"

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

static bool add_field(char *text, struct json_object *field, size_t max, bool has_markup)
{
	size_t before = strlen(text),
	       limit = before + max < MAX_MONITOR_TEXT ? before + max : MAX_MONITOR_TEXT;
	char *copy = json_copy_text(field);

	if (!copy)
		return false;
	flatten_output(copy);
	if (has_markup) {
		markup_strip(copy);
		flatten_output(copy); /* an entity may have stood for a control character */
	}
	for (const char *line = copy + strspn(copy, BLANKS); *line; line += strspn(line, "\n")) {
		size_t size = strcspn(line, "\n");

		add_line(text, limit, line, size);
		line += size;
		if (strlen(text) + 1 >= limit)
			break;
	}
	free(copy);
	return strlen(text) > before;
}

bool monitor_text_add(char text[MAX_MONITOR_TEXT + 1], struct json_object *field, size_t max)
{
	return add_field(text, field, max, true);
}

bool monitor_text_add_plain(char text[MAX_MONITOR_TEXT + 1], struct json_object *field, size_t max)
{
	return add_field(text, field, max, false);
}
