#include "raster/photo.h"

#include "preview/dither.h"
#include "preview/preview.h"

#define MAX_SAMPLES_ACROSS 3 /* for each pixel of a photo that is made smaller */
#define PROBES_ACROSS 128    /* for a look at a whole photo */

static int64_t diagonal_squared(struct extent size)
{
	return (int64_t)size.width * size.width + (int64_t)size.height * size.height;
}

struct extent photo_fit(struct extent source, const struct pixel_glass *glass)
{
	struct extent room = { glass->inside.width, glass->inside.height };
	int64_t limit = (int64_t)room.width * room.width;

	while (glass->is_round && room.width > 1 &&
	       diagonal_squared(extent_fit(source, room)) > limit)
		room.height = --room.width;
	return extent_fit(source, room);
}

/* share is the second pixel's, in 256ths. Two channels are worked out at a time. */
static uint32_t mix(uint32_t a, uint32_t b, uint32_t share)
{
	const uint32_t mask = 0xff00ff, rest = 256 - share;

	return (((a & mask) * rest + (b & mask) * share) >> 8 & mask) |
	       (((a >> 8 & mask) * rest + (b >> 8 & mask) * share) & ~mask);
}

/* Returns the position of a pixel's centre among the samples' centres, in 256ths. */
static int position_among(int pixel, int pixels, int samples)
{
	return clamp_int((int)((int64_t)(2 * pixel + 1) * samples * 128 / pixels) - 128, 0,
			 256 * (samples - 1));
}

static uint32_t interpolate(const struct pixmap *photo, int u, int v)
{
	const uint32_t *top = photo_pixels(photo) + (ptrdiff_t)(v / 256) * photo->width;
	const uint32_t *low = top + (v % 256 ? photo->width : 0);
	int left = u / 256, right = (u + 255) / 256;

	return mix(mix(top[left], top[right], u % 256), mix(low[left], low[right], u % 256),
		   v % 256);
}

uint32_t photo_pixel(const struct pixmap *photo, struct extent size, int x, int y)
{
	if (size.width == photo->width && size.height == photo->height)
		return photo_pixels(photo)[y * size.width + x];
	int across = clamp_int((photo->width + size.width / 2) / size.width, 1, MAX_SAMPLES_ACROSS);
	uint32_t mean = 0;

	for (int i = 0; i < across * across; i++) {
		int u = position_among(x * across + i % across, size.width * across, photo->width);
		int v = position_among(y * across + i / across, size.height * across,
				       photo->height);

		mean = mix(mean, interpolate(photo, u, v), 256 / (uint32_t)(i + 1));
	}
	return mean;
}

uint32_t photo_blend(uint32_t background, uint32_t pixel)
{
	uint32_t alpha = pixel >> 24;

	return (mix(background, 0, alpha + (alpha >> 7)) + pixel) & WHITE;
}

bool photo_vanishes_on(const struct pixmap *photo, uint32_t background)
{
	bool has_clear_parts = false;

	for (int y = 0; y < photo->height; y += 1 + photo->height / PROBES_ACROSS) {
		for (int x = 0; x < photo->width; x += 1 + photo->width / PROBES_ACROSS) {
			uint32_t pixel = photo_pixels(photo)[y * photo->width + x];

			if (colour_distance(photo_blend(background, pixel), background) > FAINT_INK)
				return false;
			has_clear_parts |= !pixel;
		}
	}
	return has_clear_parts;
}
