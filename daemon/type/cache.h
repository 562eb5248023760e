/* Keeps results by a key of bytes. When it is over its limit it forgets all of them at once. */
#ifndef TYPE_CACHE_H
#define TYPE_CACHE_H

#include "raster/pixmap.h"

#define CACHE_BUCKETS 128

/* It starts zeroed. */
struct cache {
	struct cache_entry **buckets;
	size_t bytes;
};

/* Returns the value, which is valid until the next cache_trim(), or NULL. */
void *cache_find(const struct cache *cache, const void *key, size_t key_size);

/* Returns room for the value, zeroed. Takes over the reference to pixmap, which may be NULL. */
void *cache_add(struct cache *cache, const void *key, size_t key_size, size_t value_size,
		struct pixmap *pixmap);

/* Empties it if it holds more than so many bytes. */
void cache_trim(struct cache *cache, size_t limit);

#endif
