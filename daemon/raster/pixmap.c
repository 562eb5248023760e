#include "raster/pixmap.h"

#include <stdlib.h>
#include <string.h>

struct pixmap *pixmap_new(int width, int height, int sample_size)
{
	struct pixmap header = { 1, width, height, sample_size };
	struct pixmap *pixmap = alloc_zeroed(sizeof(header) + pixmap_size(&header));

	return memcpy(pixmap, &header, sizeof(header));
}

struct pixmap *pixmap_ref(struct pixmap *pixmap)
{
	if (pixmap)
		atomic_fetch_add(&pixmap->references, 1);
	return pixmap;
}

void pixmap_unref(struct pixmap *pixmap)
{
	if (pixmap && atomic_fetch_sub(&pixmap->references, 1) == 1)
		free(pixmap);
}

bool pixmap_equal(const struct pixmap *a, const struct pixmap *b)
{
	if (a == b || !a || !b)
		return a == b;
	return a->width == b->width && a->height == b->height && a->sample_size == b->sample_size &&
	       !memcmp(a->bytes, b->bytes, pixmap_size(a));
}
