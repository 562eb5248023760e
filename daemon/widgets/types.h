/* The widget types, and constructors for the screens that the daemon draws itself. */
#ifndef WIDGETS_TYPES_H
#define WIDGETS_TYPES_H

#include "render/canvas.h"
#include "util/map.h"
#include "widgets/widget.h"

extern const struct widget_type bar_widget, bigtext_widget, bitmap_widget, frame_widget,
	graph_widget, hbar_widget, icon_widget, num_widget, pbar_widget, plot_widget,
	scroller_widget, string_widget, title_widget, vbar_widget;

/* An icon that a client has defined with glyph_set. The client owns it. */
struct client_glyph {
	struct map_entry entry;
	dots picture;
	char name[];
};

/* The level at which a column of a graph has its full height. */
#define MAX_GRAPH_LEVEL 1000
#define NO_GRAPH_LEVEL (MAX_GRAPH_LEVEL + 1) /* for a column that is not known */

/*
 * Each constructor in this file returns a new reference, which the caller releases with
 * drawable_unref(). They copy what their pointer arguments refer to, and return NULL only where
 * that is stated. Coordinates are in cells and start at 1, except those of a bitmap.
 */
struct drawable *string_new(int x, int y, const uint32_t *codes, int length);
struct drawable *title_new(const uint32_t *codes, int length);

/* length is in dots. */
struct drawable *hbar_new(int x, int y, int length);

/* Makes the built-in icon with this name, in any case. Returns NULL if there is none. */
struct drawable *icon_new(int x, int y, const char *name);

/* Makes an icon that shows these dots. */
struct drawable *icon_new_drawn(int x, int y, dots picture);

/*
 * Makes a frame widget, not a struct frame. height is the number of rows of its contents. speed is
 * in ticks per step or, if negative, in rows per tick; at 0 the contents do not scroll.
 */
struct drawable *frame_widget_new(int left, int top, int right, int bottom, int height, int speed);

/*
 * The position and size are in dots, and coordinates start at 0. hex must be valid for this size,
 * according to hex_is_picture().
 */
struct drawable *bitmap_new(int x, int y, int width, int height, const char *hex);

/* Makes the blinking heart, in column x of the first row. */
struct drawable *heartbeat_new(int x);

/* Makes a blinking cursor: a block, or else an underline. */
struct drawable *cursor_new(int x, int y, bool block);

/*
 * Makes one line of text that fills these cells, and scrolls if it is longer than the `width`
 * characters that fit. On a graphic display, several rows of cells give it large letters.
 */
struct drawable *ticker_new(struct rectangle cells, int width, const uint32_t *codes, int length);

/*
 * Returns the ticks that a ticker needs to scroll to the end of its text, including a pause at each
 * end, or 0 if the text fits.
 */
int ticker_ticks(int width, int length);

/*
 * Makes text that is shown one sheet of `rows` lines at a time, from the top left corner. codes
 * holds `lines` lines of `columns` codes each.
 */
struct drawable *sheets_new(int columns, int rows, const uint32_t *codes, int lines);

/*
 * For a ticker or sheets that nobody else refers to yet: on a graphic display, lights the rest
 * of the first line. A cell has no room for a margin round inverted letters. Returns whether
 * there is such a rest.
 */
bool text_box_make_heading(struct drawable *drawable);

/* Returns the ticks that it takes to read a sheet of so many characters. */
int ticks_for_a_sheet(int cells);

/* Returns the ticks that it takes to show every sheet once, or 0 if there is only one sheet. */
int sheets_ticks(int columns, int rows, int lines);

/*
 * If drawable is an icon that shows this glyph, returns a new icon in the same place with the
 * glyph's current picture. Otherwise, or if drawable is NULL, returns NULL. The caller keeps its
 * reference to drawable.
 */
struct drawable *icon_refresh(const struct drawable *drawable, const struct client_glyph *glyph);

#endif
