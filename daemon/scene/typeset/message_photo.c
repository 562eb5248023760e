#include "scene/typeset/message_photo.h"

#include "raster/photo.h"

#include <stdlib.h>

#define VEIL_ALPHA 160 /* of 255 */

static struct rectangle box_for(const struct composer *composer, struct extent source,
				bool has_header)
{
	struct rectangle room = composer->layout->metrics.glass.inside;
	struct extent size = photo_fit(source, &composer->layout->metrics.glass);

	if (has_header) {
		room = composer->body;
		size = extent_fit(source, (struct extent){ room.width, room.height });
	}
	/* A photo that was kept at the size that fits may seem, by rounding, to need another. */
	if (abs(size.width - source.width) <= 1 && source.width <= room.width &&
	    abs(size.height - source.height) <= 1 && source.height <= room.height)
		size = source;
	return (struct rectangle){ room.x + (room.width - size.width) / 2,
				   room.y + (room.height - size.height) / 2, size.width,
				   size.height };
}

/* The veil is a translucent pixel of the ground's colour, enlarged. */
static void add_veil(struct composer *composer, struct rectangle box)
{
	struct pixmap *veil = photo_new((struct extent){ 1, 1 });

	*photo_pixels(veil) = (uint32_t)VEIL_ALPHA << 24 |
			      colour_blend(BLACK, composer->palette.ground, VEIL_ALPHA - 1);
	composer_add(composer, &(struct shape){ SHAPE_PHOTO, .box = box, .data = veil });
	pixmap_unref(veil);
}

void photo_add(struct composer *composer, struct pixmap *photo, bool has_header, bool is_under_text)
{
	struct shape shape = { SHAPE_PHOTO, composer->palette.ink[TONE_NORMAL],
			       box_for(composer, photo_size(photo), has_header),
			       .is_silhouette = photo_vanishes_on(photo, composer->palette.ground),
			       photo };

	composer_add(composer, &shape);
	if (is_under_text)
		add_veil(composer, shape.box);
	composer_end_figure(composer);
}
