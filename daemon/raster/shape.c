/*
 * A pixel's coverage comes from its centre's distance to the edge. Near an edge that follows from
 * the squared distance, so nothing here needs the maths library, which a daemon without a colour
 * panel would have to load too.
 */
#include "raster/shape.h"

#include "raster/photo.h"

#include <string.h>

#define PI 3.14159265f
#define PLOT_TINT 51 /* of 255 */

/* Draws the pixels of row y from x = first to before end. row[0] is the one at `first`. */
typedef void row_fn(const struct shape *shape, uint32_t *row, int y, int first, int end);

struct point {
	float x, y;
};

static float square(float x)
{
	return x * x;
}

static float clamp(float x, float min, float max)
{
	return x < min ? min : x > max ? max : x;
}

static float distance_squared(struct point a, struct point b)
{
	return square(a.x - b.x) + square(a.y - b.y);
}

/* How much of a pixel a disc covers, from 0 to 1, given the squared distance of their centres. */
static float disc_coverage(float squared, float radius)
{
	return clamp((square(radius + 0.5f) - squared) / (2 * radius), 0, 1);
}

static void cover(uint32_t *pixel, uint32_t colour, float coverage)
{
	*pixel = colour_blend(*pixel, colour, (unsigned)(coverage * 255 + 0.5f));
}

static void draw_box(const struct shape *shape, uint32_t *row, int y, int first, int end)
{
	float width = (float)shape->box.width, height = (float)shape->box.height;
	float radius = clamp((float)shape->radius, 0, (width < height ? width : height) / 2);
	struct point at = { 0, (float)y + 0.5f };
	struct point centre = { 0, clamp(at.y, radius, height - radius) };

	for (int x = first; x < end; x++, row++) {
		at.x = (float)x + 0.5f;
		centre.x = clamp(at.x, radius, width - radius);
		if (centre.y == at.y || centre.x == at.x)
			*row = shape->colour;
		else
			cover(row, shape->colour,
			      disc_coverage(distance_squared(at, centre), radius));
	}
}

/* Returns the point of a ring at this position, with its centre at the origin and y downwards. */
static struct point point_on_ring(int position, float radius)
{
	/* The angle is clockwise from the top. These are the series for its sine and cosine. */
	float angle = ((float)position / RING_LENGTH - 0.5f) * 1.5f * PI, term = radius;
	struct point point = { 0 };

	for (int n = 1; n < 14; n += 2) {
		point.y -= term;
		term *= angle / (float)n;
		point.x += term;
		term *= -angle / (float)(n + 1);
	}
	return point;
}

static bool is_clockwise(struct point from, struct point to)
{
	return from.x * to.y - from.y * to.x >= 0;
}

static void draw_ring(const struct shape *shape, uint32_t *row, int y, int first, int end)
{
	float outer = (float)shape->box.width / 2, half = (float)shape->ring.thickness / 2;
	float inner = outer - 2 * half;
	struct point from = point_on_ring(shape->ring.from, outer - half);
	struct point to = point_on_ring(shape->ring.to, outer - half);
	bool is_over_half = 3 * (shape->ring.to - shape->ring.from) > 2 * RING_LENGTH;

	for (int x = first; x < end; x++, row++) {
		struct point at = { (float)x + 0.5f - outer, (float)y + 0.5f - outer };
		float squared = square(at.x) + square(at.y);

		if (squared >= square(outer + 0.5f))
			continue;
		if (squared <= square(inner - 0.5f)) {
			/* The hole is symmetrical, so this goes to its other end. */
			int skipped = clamp_int(shape->box.width - 1 - 2 * x, 0, end - 1 - x);

			x += skipped;
			row += skipped;
			continue;
		}
		int sides = is_clockwise(from, at) + is_clockwise(at, to);

		if (shape->ring.from < shape->ring.to && sides >= (is_over_half ? 1 : 2)) {
			cover(row, shape->colour,
			      disc_coverage(squared, outer) * (1 - disc_coverage(squared, inner)));
			continue;
		}
		float to_first = distance_squared(at, from), to_last = distance_squared(at, to);

		cover(row, shape->colour,
		      disc_coverage(to_first < to_last ? to_first : to_last, half));
	}
}

static void draw_mask(const struct shape *shape, uint32_t *row, int y, int first, int end)
{
	const uint8_t *coverage = shape->data->bytes + (size_t)y * (size_t)shape->data->width;

	for (int x = first; x < end; x++, row++)
		if (coverage[x])
			*row = colour_blend(*row, shape->colour, coverage[x]);
}

static void draw_dots(const struct shape *shape, uint32_t *row, int y, int first, int end)
{
	int scale = shape->box.height / CELL_HEIGHT, last_bit = shape->box.width / scale - 1;
	unsigned bits = dots_row(shape->picture, y / scale);

	for (int x = first; bits && x < end; x++, row++)
		if (bits >> (last_bit - x / scale) & 1)
			*row = shape->colour;
}

static struct point point_of_plot(const int32_t *heights, int x)
{
	return (struct point){ (float)x + 0.5f, (float)heights[x] / PLOT_STEPS_PER_PIXEL };
}

/* Returns the squared distance from a point to the line from a to b, which may be one point. */
static float distance_to_line(struct point at, struct point a, struct point b)
{
	float length = distance_squared(a, b);
	float along = (at.x - a.x) * (b.x - a.x) + (at.y - a.y) * (b.y - a.y);
	float part = length > 0 ? clamp(along / length, 0, 1) : 0;

	return distance_squared(
		at, (struct point){ a.x + part * (b.x - a.x), a.y + part * (b.y - a.y) });
}

static float line_coverage(const struct shape *shape, const int32_t *heights, int x, int y)
{
	float radius = (float)shape->plot.thickness / 2, coverage = 0;
	int reach = (shape->plot.thickness + 1) / 2, last = shape->box.width - 1;
	int top = (y - reach - 1) * PLOT_STEPS_PER_PIXEL;
	int bottom = (y + reach + 2) * PLOT_STEPS_PER_PIXEL;

	for (int i = max_int(0, x - reach); i <= min_int(last, x + reach); i++) {
		int next = i < last && heights[i + 1] != PLOT_GAP ? i + 1 : i;

		if (heights[i] == PLOT_GAP || max_int(heights[i], heights[next]) < top ||
		    min_int(heights[i], heights[next]) > bottom)
			continue;
		float squared =
			distance_to_line((struct point){ (float)x + 0.5f, (float)y + 0.5f },
					 point_of_plot(heights, i), point_of_plot(heights, next));

		coverage = clamp(disc_coverage(squared, radius), coverage, 1);
	}
	return coverage;
}

static void draw_plot(const struct shape *shape, uint32_t *row, int y, int first, int end)
{
	const int32_t *heights = (const void *)shape->data->bytes;
	int middle = y * PLOT_STEPS_PER_PIXEL + PLOT_STEPS_PER_PIXEL / 2;

	for (int x = first; x < end; x++, row++) {
		if (heights[x] != PLOT_GAP &&
		    (middle > heights[x]) == (middle < shape->plot.origin))
			*row = colour_blend(*row, shape->colour, PLOT_TINT);
		cover(row, shape->colour, line_coverage(shape, heights, x, y));
	}
}

static void draw_photo(const struct shape *shape, uint32_t *row, int y, int first, int end)
{
	struct extent size = { shape->box.width, shape->box.height };

	for (int x = first; x < end; x++, row++) {
		uint32_t pixel = photo_pixel(shape->data, size, x, y);

		*row = shape->is_silhouette ? colour_blend(*row, shape->colour, pixel >> 24)
					    : photo_blend(*row, pixel);
	}
}

void shape_draw(const struct shape *shape, const struct surface *surface)
{
	static row_fn *const draw_row[SHAPE_KIND_COUNT] = {
		[SHAPE_BOX] = draw_box,	  [SHAPE_RING] = draw_ring, [SHAPE_MASK] = draw_mask,
		[SHAPE_DOTS] = draw_dots, [SHAPE_PLOT] = draw_plot, [SHAPE_PHOTO] = draw_photo,
	};
	struct rectangle area = surface->area, part = rectangle_intersect(shape->visible, area);
	int first = part.x - shape->box.x;

	for (int y = part.y; part.width > 0 && y < part.y + part.height; y++)
		draw_row[shape->kind](shape,
				      surface->pixels + (size_t)(y - area.y) * (size_t)area.width +
					      (part.x - area.x),
				      y - shape->box.y, first, first + part.width);
}

static bool have_equal_parameters(const struct shape *a, const struct shape *b)
{
	switch (a->kind) {
	case SHAPE_BOX:
		return a->radius == b->radius;
	case SHAPE_RING:
		return !memcmp(&a->ring, &b->ring, sizeof(a->ring));
	case SHAPE_DOTS:
		return a->picture == b->picture;
	case SHAPE_PLOT:
		return !memcmp(&a->plot, &b->plot, sizeof(a->plot));
	case SHAPE_PHOTO:
		return a->is_silhouette == b->is_silhouette;
	default:
		return true;
	}
}

bool shape_equal(const struct shape *a, const struct shape *b)
{
	return !memcmp(&a->box, &b->box, sizeof(a->box)) && a->kind == b->kind &&
	       a->colour == b->colour && !memcmp(&a->visible, &b->visible, sizeof(a->visible)) &&
	       have_equal_parameters(a, b) && pixmap_equal(a->data, b->data);
}

/* Returns the pixels that a ring's round end covers at this position, with one to spare. */
static struct rectangle ring_end_area(const struct shape *shape, int position)
{
	float outer = (float)shape->box.width / 2, half = (float)shape->ring.thickness / 2;
	struct point centre = point_on_ring(position, outer - half);
	struct rectangle pixel = { shape->box.x + (int)(outer + centre.x),
				   shape->box.y + (int)(outer + centre.y), 1, 1 };
	int reach = shape->ring.thickness / 2 + 2;

	return rectangle_inset(pixel, -reach, -reach);
}

/* An arc reaches furthest at its ends, or where it passes the ring's left, top or right. */
static struct rectangle arc_area(const struct shape *shape, int from, int to)
{
	struct rectangle area = ring_end_area(shape, from);

	for (int sixths = 1; sixths < 6; sixths += 2)
		if (from < sixths * RING_LENGTH / 6 && sixths * RING_LENGTH / 6 < to)
			area = rectangle_union(area,
					       ring_end_area(shape, sixths * RING_LENGTH / 6));
	return rectangle_intersect(rectangle_union(area, ring_end_area(shape, to)), shape->visible);
}

bool shape_similar(const struct shape *a, const struct shape *b, struct rectangle *change)
{
	*change = (struct rectangle){ 0 };
	if (a->kind != SHAPE_RING || b->kind != SHAPE_RING || a->ring.to == b->ring.to)
		return shape_equal(a, b);
	struct shape moved = *a;

	moved.ring.to = b->ring.to;
	if (!shape_equal(&moved, b))
		return false;
	*change = arc_area(a, min_int(a->ring.to, b->ring.to), max_int(a->ring.to, b->ring.to));
	return true;
}
