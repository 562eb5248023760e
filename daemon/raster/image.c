#include "raster/image.h"

#include <stdlib.h>

/*
 * How many shapes that have come or gone are skipped in search of the next that both images have.
 */
#define LOOKAHEAD 48

struct image {
	atomic_int references;
	struct rectangle bounds;
	uint32_t background;
	int brightness;
	int count, capacity;
	struct shape *shapes;
};

struct image *image_new(int width, int height, uint32_t background, int brightness)
{
	struct image *image = alloc_zeroed(sizeof(*image));

	atomic_init(&image->references, 1);
	image->bounds = (struct rectangle){ 0, 0, width, height };
	image->background = background;
	image->brightness = brightness;
	return image;
}

struct image *image_ref(struct image *image)
{
	if (image)
		atomic_fetch_add(&image->references, 1);
	return image;
}

void image_unref(struct image *image)
{
	if (!image || atomic_fetch_sub(&image->references, 1) > 1)
		return;
	for (int i = 0; i < image->count; i++)
		pixmap_unref(image->shapes[i].data);
	free(image->shapes);
	free(image);
}

static void add_within(struct image *image, struct shape shape, struct rectangle clip)
{
	shape.visible = rectangle_intersect(clip, image->bounds);
	if (rectangle_is_empty(shape.visible))
		return;
	if (image->count == image->capacity) {
		image->capacity += image->capacity / 2 + 4;
		image->shapes = must(
			realloc(image->shapes, (size_t)image->capacity * sizeof(*image->shapes)));
	}
	pixmap_ref(shape.data);
	image->shapes[image->count++] = shape;
}

void image_add(struct image *image, const struct shape *shape)
{
	add_within(image, *shape, shape->box);
}

void image_add_part(struct image *image, const struct image *part, int dx, struct rectangle clip)
{
	for (int i = 0; i < part->count; i++) {
		struct shape shape = part->shapes[i];

		shape.box.x += dx;
		shape.visible.x += dx;
		add_within(image, shape, rectangle_intersect(shape.visible, clip));
	}
}

struct rectangle image_bounds(const struct image *image)
{
	return image->bounds;
}

uint32_t image_background(const struct image *image)
{
	return image->background;
}

void image_render(const struct image *image, struct rectangle area, uint32_t *pixels)
{
	size_t count = (size_t)area.width * (size_t)area.height;
	unsigned level = (unsigned)image->brightness * 255 / FULL_BRIGHTNESS;

	for (size_t i = 0; i < count; i++)
		pixels[i] = image->background;
	for (int i = 0; i < image->count; i++)
		shape_draw(&image->shapes[i], &(struct surface){ pixels, area });
	for (size_t i = 0; image->brightness < FULL_BRIGHTNESS && i < count; i++)
		pixels[i] = colour_blend(0, pixels[i], level);
}

static bool have_the_same_ground(const struct image *a, const struct image *b)
{
	return a->bounds.width == b->bounds.width && a->bounds.height == b->bounds.height &&
	       a->background == b->background && a->brightness == b->brightness;
}

bool image_equal(const struct image *a, const struct image *b)
{
	if (a == b || !a || !b)
		return a == b;
	if (a->count != b->count || !have_the_same_ground(a, b))
		return false;
	for (int i = 0; i < a->count; i++)
		if (!shape_equal(&a->shapes[i], &b->shapes[i]))
			return false;
	return true;
}

static int pixels_in(struct rectangle area)
{
	return area.width * area.height;
}

/* Returns an area that the new one overlaps or, if there is no room, would add least to; or -1. */
static int area_to_join(const struct rectangle *areas, int count, struct rectangle area)
{
	int best = -1, least = INT32_MAX;

	for (int i = 0; i < count; i++) {
		int growth = pixels_in(rectangle_union(areas[i], area)) - pixels_in(areas[i]);

		if (!rectangle_is_empty(rectangle_intersect(areas[i], area)))
			return i;
		if (count == MAX_CHANGED_AREAS && growth < least) {
			best = i;
			least = growth;
		}
	}
	return best;
}

/* Returns the new count. */
static int add_area(struct rectangle *areas, int count, struct rectangle area)
{
	for (int i; (i = area_to_join(areas, count, area)) >= 0; areas[i] = areas[--count])
		area = rectangle_union(area, areas[i]);
	areas[count] = area;
	return count + 1;
}

/*
 * Finds how many shapes to skip in each image, from at[], to reach one that both have. `change` is
 * as for shape_similar().
 */
static bool find_common_shape(const struct image *const images[2], const int at[2], int skip[2],
			      struct rectangle *change)
{
	for (int total = 0; total < LOOKAHEAD; total++) {
		for (skip[0] = 0, skip[1] = total; skip[1] >= 0; skip[0]++, skip[1]--) {
			int i = at[0] + skip[0], j = at[1] + skip[1];

			if (i < images[0]->count && j < images[1]->count &&
			    shape_similar(&images[0]->shapes[i], &images[1]->shapes[j], change))
				return true;
		}
	}
	for (int side = 0; side < 2; side++)
		skip[side] = min_int(LOOKAHEAD / 2, images[side]->count - at[side]);
	return false;
}

int image_changes(const struct image *old, const struct image *image,
		  struct rectangle areas[MAX_CHANGED_AREAS])
{
	const struct image *const images[2] = { old, image };
	int at[2] = { 0 }, skip[2], count = 0;

	if (!old || !have_the_same_ground(old, image))
		return add_area(areas, 0, image->bounds);
	while (at[0] < old->count || at[1] < image->count) {
		struct rectangle change = { 0 };
		bool is_found = find_common_shape(images, at, skip, &change);

		if (!rectangle_is_empty(change))
			count = add_area(areas, count, change);
		for (int side = 0; side < 2; side++) {
			while (skip[side]--)
				count = add_area(areas, count,
						 images[side]->shapes[at[side]++].visible);
			at[side] += is_found;
		}
	}
	return count;
}
