/* The widget types, and constructors for the screens that the daemon draws itself. */
#ifndef WIDGETS_TYPES_H
#define WIDGETS_TYPES_H

#include "util/map.h"
#include "widgets/widget.h"

extern const struct widget_type bitmap_widget, frame_widget, graph_widget, hbar_widget, icon_widget,
	num_widget, pbar_widget, scroller_widget, string_widget, title_widget, vbar_widget;

/* A client's own icon. */
struct client_glyph {
	struct map_entry entry;
	dots picture;
	char name[];
};

#define GRAPH_TOP 1000

/* Each returns a new reference. Coordinates start at 1, except for bitmaps. */
struct value *string_new(int x, int y, const uint32_t *codes, int length);
struct value *title_new(const uint32_t *codes, int length);
struct value *hbar_new(int x, int y, int length);
struct value *icon_new(int x, int y, const char *name);
struct value *icon_new_drawn(int x, int y, dots picture);
struct value *frame_new(int left, int top, int right, int bottom, int height, int speed);
struct value *graph_new(int x, int y, int width, int height, const uint32_t *levels, int count);
struct value *bitmap_new(int x, int y, int width, int height, const char *hex);
struct value *heartbeat_new(int x);
struct value *cursor_new(int x, int y, bool block);

/* Fills width cells of row y, and scrolls if the text is longer. */
struct value *ticker_new(int y, int width, const uint32_t *codes, int length);
int ticker_ticks(int width, int length);

/* Shows lines of `columns` codes each, `rows` of them at a time. */
struct value *pages_new(int columns, int rows, const uint32_t *codes, int lines);
int pages_ticks(int columns, int rows, int lines);

/* If value is an icon that shows this glyph: the same with its present picture. Else NULL. */
struct value *icon_refresh(const struct value *value, const struct client_glyph *glyph);

#endif
