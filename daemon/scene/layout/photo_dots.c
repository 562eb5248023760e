#include "scene/layout/photo_dots.h"

#include "preview/preview.h"
#include "raster/photo.h"

struct inking {
	const struct pixmap *photo;
	uint32_t background; /* black or white */
	bool is_silhouette;
};

static int ink_at(const void *context, struct extent size, int x, int y)
{
	const struct inking *inking = context;
	uint32_t pixel = photo_pixel(inking->photo, size, x, y);

	if (inking->is_silhouette)
		return (int)(pixel >> 24);
	return colour_brightness(photo_blend(inking->background, pixel) ^ inking->background);
}

struct extent photo_dither(const struct pixmap *photo, const struct metrics *metrics,
			   char hex[DITHERED_SIZE])
{
	uint32_t background = metrics->has_light_ink ? BLACK : WHITE;
	struct extent room = dither_room((struct extent){ metrics->columns, metrics->rows },
					 metrics->cell_width, metrics->graphic);
	struct extent size = extent_fit(photo_size(photo), room);

	dither(ink_at, &(struct inking){ photo, background, photo_vanishes_on(photo, background) },
	       size, false, hex);
	return size;
}
