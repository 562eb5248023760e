#include "client/sysinfo/page_widgets.h"

#include <assert.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

void append_quoted(char *out, const char *text)
{
	out = stpcpy(out, " \"");
	for (; *text; text++) {
		if (*text == '"' || *text == '\\')
			*out++ = '\\';
		*out++ = (char)((unsigned char)*text < ' ' ? ' ' : *text);
	}
	stpcpy(out, "\"");
}

void page_widgets_add(struct page_widgets *list, const char *type, const char *text,
		      const char *format, ...)
{
	char words[64];
	va_list args;

	assert(list->count < MAX_LISTED_WIDGETS);
	va_start(args, format);
	vsnprintf(words, sizeof(words), format, args);
	va_end(args);
	char *data = malloc(strlen(words) + (text ? 2 * strlen(text) : 0) + sizeof(" \"\""));

	if (!data)
		return;
	char *end = stpcpy(data, words);

	if (text)
		append_quoted(end, text);
	list->widget[list->count].type = type;
	list->widget[list->count++].data = data;
}

void page_widgets_clear(struct page_widgets *list)
{
	while (list->count)
		free(list->widget[--list->count].data);
}

int page_widgets_write_changes(const struct page_widgets *old, const struct page_widgets *list,
			       FILE *out)
{
	int count = 0;

	for (int i = 0; i < old->count || i < list->count; i++) {
		bool is_kept = old->page == list->page && i < old->count && i < list->count &&
			       !strcmp(old->widget[i].type, list->widget[i].type);

		if (i < old->count && !is_kept) {
			fprintf(out, "widget_del " SCREEN_ID " %d.%d\n", old->page, i);
			count++;
		}
		if (i >= list->count ||
		    (is_kept && !strcmp(old->widget[i].data, list->widget[i].data)))
			continue;
		if (!is_kept) {
			fprintf(out, "widget_add " SCREEN_ID " %d.%d %s\n", list->page, i,
				list->widget[i].type);
			count++;
		}
		fprintf(out, "widget_set " SCREEN_ID " %d.%d %s\n", list->page, i,
			list->widget[i].data);
		count++;
	}
	return count;
}
