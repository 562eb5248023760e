/*
 * An image is a background and a list of shapes, from which any of its pixels can be worked out. It
 * is small whatever its size, so the event loop only lists the shapes, and whoever needs pixels
 * renders them: a driver on its own thread, or a screenshot. A finished image never changes, and
 * any thread may read it and hold a reference to it.
 */
#ifndef RASTER_IMAGE_H
#define RASTER_IMAGE_H

#include "raster/shape.h"

#define FULL_BRIGHTNESS 1000
#define MAX_CHANGED_AREAS 16

struct image;

/*
 * Returns a new reference to an image with no shapes. Colours are 0xRRGGBB. A brightness below
 * FULL_BRIGHTNESS dims every pixel.
 */
struct image *image_new(int width, int height, uint32_t background, int brightness);

/* Both accept NULL. The first returns its argument. */
struct image *image_ref(struct image *image);
void image_unref(struct image *image);

/* Adds a copy of the shape on top, with its own reference to the data. Only before sharing. */
void image_add(struct image *image, const struct shape *shape);

/* Adds the shapes of part, moved to the right by dx, and cut off outside clip. */
void image_add_part(struct image *image, const struct image *part, int dx, struct rectangle clip);

/* From (0, 0), with its width and height. */
struct rectangle image_bounds(const struct image *image);
uint32_t image_background(const struct image *image);

/* Writes area.width pixels for each row of the area, which must be within the image. */
void image_render(const struct image *image, struct rectangle area, uint32_t *pixels);

/* Whether both are made of the same shapes. NULL equals only NULL. */
bool image_equal(const struct image *a, const struct image *b);

/*
 * Writes areas that cover every pixel in which the images may differ, and returns how many. They do
 * not overlap. If old is NULL, that is the whole image.
 */
int image_changes(const struct image *old, const struct image *image,
		  struct rectangle areas[MAX_CHANGED_AREAS]);

#endif
