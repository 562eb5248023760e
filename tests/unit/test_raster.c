/* Which pixels of an image have to be drawn again when its shapes change. */
#include "raster/image.h"
#include "tests/unit/unit.h"

#define SIDE 120

static const struct rectangle whole = { 0, 0, SIDE, SIDE };

/* A ring that goes up to `to`, with a box beneath it and another above it. */
static struct image *image_with_ring(struct shape ring, int to)
{
	struct image *image = image_new(SIDE, SIDE, BLACK, FULL_BRIGHTNESS);

	ring.ring.to = (int16_t)to;
	image_add(image, &(struct shape){ SHAPE_BOX, 0x204060, { 5, 5, 90, 40 } });
	image_add(image, &ring);
	image_add(image, &(struct shape){ SHAPE_BOX, 0x804020, { 50, 50, 20, 20 } });
	return image;
}

/* Draws only the changes over the old pixels, as a driver does. Frees both images. */
static int count_pixels_drawn(struct image *old, struct image *image)
{
	static uint32_t glass[SIDE * SIDE], expected[SIDE * SIDE];
	struct rectangle areas[MAX_CHANGED_AREAS];
	int count = image_changes(old, image, areas), drawn = 0;

	image_render(old, whole, glass);
	image_render(image, whole, expected);
	for (const struct rectangle *area = areas; area < areas + count; area++) {
		for (int y = area->y; y < area->y + area->height; y++)
			image_render(image, (struct rectangle){ area->x, y, area->width, 1 },
				     &glass[y * SIDE + area->x]);
		drawn += area->width * area->height;
	}
	ck_assert(!memcmp(glass, expected, sizeof(glass)));
	image_unref(old);
	image_unref(image);
	return drawn;
}

START_TEST(the_changes_cover_every_pixel_of_a_ring_that_differs)
{
	uint64_t seed = 1;

	for (int i = 0; i < 500; i++) {
		int size = 16 + random_below(&seed, SIDE), from = i % 3 * random_below(&seed, 400);
		struct shape ring = {
			SHAPE_RING,
			WHITE,
			{ random_below(&seed, 20) - 10, random_below(&seed, 20) - 10, size, size },
			.ring = { (int16_t)(3 + random_below(&seed, size / 8)), (int16_t)from }
		};
		int to = from + random_below(&seed, RING_LENGTH + 1 - from);
		int reach = i % 2 ? 30 : RING_LENGTH;
		struct image *old = image_with_ring(ring, to);

		if (i % 7 == 0)
			ring.colour = 0xff0000;
		to = clamp_int(to - reach + random_below(&seed, 2 * reach), from, RING_LENGTH);
		count_pixels_drawn(old, image_with_ring(ring, to));
	}
}
END_TEST

START_TEST(a_ring_that_grows_a_little_is_drawn_only_near_its_end)
{
	struct shape ring = { SHAPE_RING, WHITE, whole, .ring = { 10 } };

	for (int to = 10; to < RING_LENGTH; to += 10) {
		ck_assert_int_eq(
			count_pixels_drawn(image_with_ring(ring, to), image_with_ring(ring, to)),
			0);
		ck_assert_int_le(count_pixels_drawn(image_with_ring(ring, to),
						    image_with_ring(ring, to + 10)),
				 18 * 18);
	}
}
END_TEST

/* The last dot is one too many for the areas, and is 2 pixels from the one before it. */
START_TEST(distant_changes_stay_apart_until_the_nearest_must_join)
{
	struct image *image = image_new(SIDE, SIDE, BLACK, FULL_BRIGHTNESS);
	int last = 7 * (MAX_CHANGED_AREAS - 1);

	for (int at = 0; at <= last; at += 7)
		image_add(image, &(struct shape){ SHAPE_BOX, WHITE, { at, at, 1, 1 } });
	if (_i)
		image_add(image, &(struct shape){ SHAPE_BOX, WHITE, { last + 2, last, 1, 1 } });
	ck_assert_int_eq(count_pixels_drawn(image_new(SIDE, SIDE, BLACK, FULL_BRIGHTNESS), image),
			 MAX_CHANGED_AREAS + 2 * _i);
}
END_TEST

void add_raster_tests(TCase *tests)
{
	tcase_add_loop_test(tests, distant_changes_stay_apart_until_the_nearest_must_join, 0, 2);
	tcase_add_test(tests, the_changes_cover_every_pixel_of_a_ring_that_differs);
	tcase_add_test(tests, a_ring_that_grows_a_little_is_drawn_only_near_its_end);
}
