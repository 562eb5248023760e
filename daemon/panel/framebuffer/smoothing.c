/* Positions are in dots, from the centre of the dot in the middle, so from -0.5 to 0.5. */
#include "panel/framebuffer/smoothing.h"

#include <stdlib.h>

#define SAMPLES 4 /* across and down each pixel */
#define HALF_DIAGONAL 0.7071f

_Static_assert(FULL_COVERAGE == SAMPLES * SAMPLES, "each sample counts for one");

/*
 * Strokes of one dot are drawn as with a round pen, like large text. In each quarter of a dot that
 * comes to two rules: an outer corner is rounded, and a diagonal is filled in where it passes.
 */
static bool thin_covers(unsigned neighbourhood, float x, float y)
{
	int dx = x < 0 ? -1 : 1, dy = y < 0 ? -1 : 1;
	unsigned sides = NEIGHBOUR(dx, 0) | NEIGHBOUR(0, dy);
	unsigned others = neighbourhood & (sides | NEIGHBOUR(dx, dy));

	if (neighbourhood & NEIGHBOUR(0, 0))
		return others || x * x + y * y <= 0.25f;
	return others == sides && (float)dx * x + (float)dy * y >= 1 - HALF_DIAGONAL;
}

/* The weight, in a quadratic B-spline at t, of the dot at `step`. */
static float spline_weight(int step, float t)
{
	float towards = 0.5f + (float)step * t;

	return step ? towards * towards / 2 : 0.75f - t * t;
}

/* Thicker strokes are blurred and cut at half, which keeps straight edges and evens out steps. */
static bool thick_covers(unsigned neighbourhood, float x, float y)
{
	float level = 0;

	for (int dy = -1; dy <= 1; dy++)
		for (int dx = -1; dx <= 1; dx++)
			if (neighbourhood & NEIGHBOUR(dx, dy))
				level += spline_weight(dx, x) * spline_weight(dy, y);
	return level >= 0.5f;
}

static uint8_t *make_mask(enum letter_weight weight, unsigned neighbourhood, int scale)
{
	bool (*covers)(unsigned, float, float) = weight == WEIGHT_THIN ? thin_covers : thick_covers;
	uint8_t *mask = alloc_zeroed((size_t)scale * (size_t)scale);
	int side = scale * SAMPLES;

	for (int y = 0; y < side; y++)
		for (int x = 0; x < side; x++)
			mask[y / SAMPLES * scale + x / SAMPLES] +=
				covers(neighbourhood, (float)(2 * x + 1 - side) / (float)(2 * side),
				       (float)(2 * y + 1 - side) / (float)(2 * side));
	return mask;
}

const uint8_t *smoothing_mask(struct smoothing *smoothing, enum letter_weight weight,
			      unsigned neighbourhood)
{
	uint8_t **mask = &smoothing->masks[weight][neighbourhood];

	if (!*mask)
		*mask = make_mask(weight, neighbourhood, smoothing->scale);
	return *mask;
}

void smoothing_clear(struct smoothing *smoothing)
{
	for (int weight = 0; weight < WEIGHT_COUNT; weight++) {
		for (unsigned i = 0; i <= ALL_NEIGHBOURS; i++) {
			free(smoothing->masks[weight][i]);
			smoothing->masks[weight][i] = NULL;
		}
	}
}
