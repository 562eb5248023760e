/*
 * A photo is any picture in colour that a user has sent. It is a pixmap whose samples are pixels as
 * proto/pixel_text.h has them in memory.
 */
#ifndef RASTER_PHOTO_H
#define RASTER_PHOTO_H

#include "preview/scaler.h"
#include "proto/bounds.h"
#include "raster/glass.h"
#include "raster/pixmap.h"

/* What all messages' photos may take together. */
#define PHOTO_MEMORY (16 * MIB)

/* Returns a new reference to one that is transparent. */
static inline struct pixmap *photo_new(struct extent size)
{
	return pixmap_new(size.width, size.height, sizeof(uint32_t));
}

static inline uint32_t *photo_pixels(const struct pixmap *photo)
{
	return (void *)photo->bytes;
}

static inline struct extent photo_size(const struct pixmap *photo)
{
	return (struct extent){ photo->width, photo->height };
}

static inline size_t extent_area(struct extent size)
{
	return (size_t)size.width * (size_t)size.height;
}

/* Returns the largest size with the source's proportions of which all can be seen on the glass. */
struct extent photo_fit(struct extent source, const struct pixel_glass *glass);

/* Returns the pixel at (x, y) of the photo, when that is scaled smoothly to this size. */
uint32_t photo_pixel(const struct pixmap *photo, struct extent size, int x, int y);

/* Returns the colour, as 0xRRGGBB, of a photo's pixel on this background. */
uint32_t photo_blend(uint32_t background, uint32_t pixel);

/*
 * Whether it is an icon on a transparent ground that could hardly be seen on this background. Such
 * a photo is drawn as a silhouette.
 */
bool photo_vanishes_on(const struct pixmap *photo, uint32_t background);

#endif
