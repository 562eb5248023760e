#include "panel/tft/windows.h"

#include <assert.h>
#include <limits.h>
#include <string.h>

/* How many more pixels are sent if the two are one window. */
static int cost_of_joining(struct rectangle a, struct rectangle b)
{
	struct rectangle both = rectangle_union(a, b);

	return both.width * both.height - a.width * a.height - b.width * b.height;
}

/* Returns -1 if the area is better off as a window of its own, and there is room for that. */
static int window_to_join(const struct windows *windows, struct rectangle area)
{
	int best = -1, least = windows->count < MAX_WINDOWS ? WINDOW_COST : INT_MAX;

	for (int i = 0; i < windows->count; i++) {
		int cost = cost_of_joining(windows->list[i], area);

		if (cost < least) {
			best = i;
			least = cost;
		}
	}
	return best;
}

static void remove_window(struct windows *windows, int index)
{
	memmove(&windows->list[index], &windows->list[index + 1],
		(size_t)(--windows->count - index) * sizeof(windows->list[0]));
}

void windows_add(struct windows *windows, struct rectangle area)
{
	for (int i; (i = window_to_join(windows, area)) >= 0; remove_window(windows, i))
		area = rectangle_union(area, windows->list[i]);
	windows->list[windows->count++] = area;
}

void windows_add_strip(void *context, const struct strip *strip)
{
	for (int x = 0; x < strip->area.width; x++) {
		int left = x;
		unsigned rows = 0;

		for (; x < strip->area.width && strip->changes[x]; x++)
			rows |= strip->changes[x];
		if (!rows)
			continue;
		int top = __builtin_ctz(rows),
		    end = (int)sizeof(rows) * CHAR_BIT - __builtin_clz(rows);

		windows_add(context, (struct rectangle){ strip->area.x + left, strip->area.y + top,
							 x - left, end - top });
	}
}

struct rectangle windows_take_rows(struct windows *windows, int rows)
{
	struct rectangle *first = &windows->list[0], taken = *first;

	assert(windows->count);
	taken.height = min_int(taken.height, rows);
	first->y += taken.height;
	first->height -= taken.height;
	if (!first->height)
		remove_window(windows, 0);
	return taken;
}
