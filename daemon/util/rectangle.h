/* A rectangle of cells, dots or pixels. */
#ifndef UTIL_RECTANGLE_H
#define UTIL_RECTANGLE_H

#include "util/base.h"

struct rectangle {
	int x, y, width, height;
};

static inline bool rectangle_is_empty(struct rectangle area)
{
	return area.width <= 0 || area.height <= 0;
}

/* The result may be empty. */
static inline struct rectangle rectangle_intersect(struct rectangle a, struct rectangle b)
{
	int x = max_int(a.x, b.x), y = max_int(a.y, b.y);

	return (struct rectangle){ x, y, min_int(a.x + a.width, b.x + b.width) - x,
				   min_int(a.y + a.height, b.y + b.height) - y };
}

/* Returns the smallest rectangle that covers both. */
static inline struct rectangle rectangle_union(struct rectangle a, struct rectangle b)
{
	int x = min_int(a.x, b.x), y = min_int(a.y, b.y);

	return (struct rectangle){ x, y, max_int(a.x + a.width, b.x + b.width) - x,
				   max_int(a.y + a.height, b.y + b.height) - y };
}

/* Takes dx off the left and the right, and dy off the top and the bottom. Both may be negative. */
static inline struct rectangle rectangle_inset(struct rectangle area, int dx, int dy)
{
	return (struct rectangle){ area.x + dx, area.y + dy, area.width - 2 * dx,
				   area.height - 2 * dy };
}

#endif
