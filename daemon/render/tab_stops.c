#include "render/tab_stops.h"

#include <string.h>

void tab_stops_measure(struct tab_stops *stops, const char *line, size_t size)
{
	const char *end = line + size, *tab;
	struct text entry;

	for (int column = 0;
	     column < MAX_TAB_STOPS && (tab = memchr(line, '\t', (size_t)(end - line)));
	     column++, line = tab + 1) {
		text_decode(&entry, line, (size_t)(tab - line), stops->mode);
		if (entry.length < stops->max_width)
			stops->widths[column] = max_int(stops->widths[column], entry.length);
	}
}

void tab_stops_measure_lines(struct tab_stops *stops, const char *text)
{
	for (size_t size; *text; text += text[size] ? size + 1 : size) {
		size = strcspn(text, "\n");
		tab_stops_measure(stops, text, size);
	}
}

static void append_padded(struct text *text, const struct text *entry, int width)
{
	for (int i = 0; i < width && text->length < MAX_TEXT_LENGTH; i++)
		text->codes[text->length++] = i < entry->length ? entry->codes[i] : ' ';
}

void tab_stops_decode(const struct tab_stops *stops, struct text *text, const char *line,
		      size_t size)
{
	const char *end = line + size, *tab;
	struct text entry;

	text->length = 0;
	for (int column = 0; (tab = memchr(line, '\t', (size_t)(end - line)));
	     column++, line = tab + 1) {
		int width = column < MAX_TAB_STOPS ? stops->widths[column] : 0;

		text_decode(&entry, line, (size_t)(tab - line), stops->mode);
		append_padded(text, &entry, max_int(width, entry.length) + 1);
	}
	text_decode(&entry, line, (size_t)(end - line), stops->mode);
	append_padded(text, &entry, entry.length);
}
