/* A counted block of samples that shapes share, such as a glyph or a photo. */
#ifndef RASTER_PIXMAP_H
#define RASTER_PIXMAP_H

#include "util/base.h"

#include <stdatomic.h>

/* It does not change once a shape refers to it. Any thread may hold a reference. */
struct pixmap {
	atomic_int references;
	int width, height, sample_size;
	_Alignas(4) uint8_t bytes[]; /* row by row, with no padding */
};

/* Returns a new reference to a zeroed one. */
struct pixmap *pixmap_new(int width, int height, int sample_size);

/* These accept NULL. The first returns its argument. */
struct pixmap *pixmap_ref(struct pixmap *pixmap);
void pixmap_unref(struct pixmap *pixmap);
bool pixmap_equal(const struct pixmap *a, const struct pixmap *b);

static inline size_t pixmap_size(const struct pixmap *pixmap)
{
	return (size_t)pixmap->width * (size_t)pixmap->height * (size_t)pixmap->sample_size;
}

#endif
