/* What a screen should show, as widgets, and the commands that turn one such list into another. */
#ifndef CLIENT_SYSINFO_PAGE_WIDGETS_H
#define CLIENT_SYSINFO_PAGE_WIDGETS_H

#include <stdio.h>

#define SCREEN_ID "sysinfo"
#define MAX_LISTED_WIDGETS 64

/* It starts zeroed. A widget's id is its page and its index, so a scroller starts with its page. */
struct page_widgets {
	int page, count;
	struct {
		const char *type; /* static */
		char *data;	  /* for widget_set; the list owns it */
	} widget[MAX_LISTED_WIDGETS];
};

/*
 * Adds a widget whose data is the formatted words, followed by text as one more word unless that is
 * NULL. The text may hold any bytes. If there is no memory, the widget is left out.
 */
void page_widgets_add(struct page_widgets *list, const char *type, const char *text,
		      const char *format, ...) __attribute__((format(printf, 4, 5)));

/*
 * Writes text as one word of a command, after a blank. That takes up to twice its size and 4 bytes.
 */
void append_quoted(char *out, const char *text);

/* Frees the data, and leaves the list empty. */
void page_widgets_clear(struct page_widgets *list);

/* Writes the commands for what differs, and returns how many they are. */
int page_widgets_write_changes(const struct page_widgets *old, const struct page_widgets *list,
			       FILE *out);

#endif
