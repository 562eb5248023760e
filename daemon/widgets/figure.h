/*
 * A widget that holds shapes instead of cells, so that typeset screens are paced like all others.
 */
#ifndef WIDGETS_FIGURE_H
#define WIDGETS_FIGURE_H

#include "raster/image.h"
#include "widgets/widget.h"

/* How a figure that is too wide moves to and fro behind a window. It is in pixels. */
struct scroll {
	struct rectangle window;
	int distance; /* by which it is wider than the window */
	int step;
	int starts_at_right; /* a boolean; scrolls are compared with memcmp() */
};

/* Each returns a new reference, and takes over the one to shapes. */
struct drawable *figure_new(struct image *shapes);
struct drawable *figure_new_scrolling(struct image *shapes, struct scroll scroll);

/* Returns the ticks that it takes to reach the other end, with a pause at each. */
int scroll_ticks(struct scroll scroll);

#endif
