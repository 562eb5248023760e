#include "widgets/figure.h"

#include <stdlib.h>
#include <string.h>

#define PAUSE_STEPS 8 /* at each end; a step is a tick */

struct figure {
	struct drawable drawable;
	struct image *shapes;
	struct scroll scroll;
};

static int count_steps(struct scroll scroll)
{
	return scroll.distance ? (scroll.distance + scroll.step - 1) / scroll.step : 0;
}

int scroll_ticks(struct scroll scroll)
{
	return scroll.distance ? count_steps(scroll) + 2 * PAUSE_STEPS : 0;
}

static struct motion move(const struct drawable *drawable, const struct area *area, int64_t step)
{
	struct scroll scroll = ((const struct figure *)drawable)->scroll;

	if (!scroll.distance)
		return (struct motion){ 0 };
	return (struct motion){ 1, motion_bounce(step, count_steps(scroll) + 1, PAUSE_STEPS) };
}

/* A line in which only a number has changed goes on from where it was. */
static bool restarts(const struct drawable *old, const struct drawable *drawable)
{
	struct scroll a = ((const struct figure *)old)->scroll;
	struct scroll b = ((const struct figure *)drawable)->scroll;

	return abs(a.distance - b.distance) > 2 * b.step;
}

static void paint(const struct drawable *drawable, int position, struct image *image)
{
	const struct figure *figure = (const struct figure *)drawable;
	struct scroll scroll = figure->scroll;
	int moved = min_int(position * scroll.step, scroll.distance);

	image_add_part(image, figure->shapes,
		       scroll.starts_at_right ? moved - scroll.distance : -moved, scroll.window);
}

static bool equals(const struct drawable *one, const struct drawable *other)
{
	const struct figure *a = (const struct figure *)one, *b = (const struct figure *)other;

	return !memcmp(&a->scroll, &b->scroll, sizeof(a->scroll)) &&
	       image_equal(a->shapes, b->shapes);
}

static void release(struct drawable *drawable)
{
	image_unref(((struct figure *)drawable)->shapes);
}

struct drawable *figure_new_scrolling(struct image *shapes, struct scroll scroll)
{
	static const struct widget_type type = { .paint = paint,
						 .move = move,
						 .restarts = restarts,
						 .equals = equals,
						 .release = release };
	struct figure *figure = drawable_new(&type, sizeof(*figure));

	figure->shapes = shapes;
	figure->scroll = scroll;
	return &figure->drawable;
}

struct drawable *figure_new(struct image *shapes)
{
	return figure_new_scrolling(shapes, (struct scroll){ image_bounds(shapes) });
}
