#include "type/cache.h"

#include "util/map.h"

#include <stdlib.h>
#include <string.h>

struct cache_entry {
	struct cache_entry *next;
	struct pixmap *pixmap;
	uint32_t key_size, value_size;
	_Alignas(8) unsigned char value[]; /* followed by the key */
};

static struct cache_entry **bucket_of(const struct cache *cache, const void *key, size_t key_size)
{
	return &cache->buckets[(hash_bytes(HASH_START, key, key_size) >> 16) % CACHE_BUCKETS];
}

void *cache_find(const struct cache *cache, const void *key, size_t key_size)
{
	if (!cache->buckets)
		return NULL;
	for (struct cache_entry *entry = *bucket_of(cache, key, key_size); entry;
	     entry = entry->next)
		if (entry->key_size == key_size &&
		    !memcmp(entry->value + entry->value_size, key, key_size))
			return entry->value;
	return NULL;
}

void *cache_add(struct cache *cache, const void *key, size_t key_size, size_t value_size,
		struct pixmap *pixmap)
{
	size_t size = sizeof(struct cache_entry) + value_size + key_size;
	struct cache_entry *entry = alloc_zeroed(size);

	if (!cache->buckets)
		cache->buckets = alloc_zeroed(CACHE_BUCKETS * sizeof(struct cache_entry *));
	struct cache_entry **bucket = bucket_of(cache, key, key_size);

	*entry = (struct cache_entry){ *bucket, pixmap, (uint32_t)key_size, (uint32_t)value_size };
	memcpy(entry->value + value_size, key, key_size);
	*bucket = entry;
	cache->bytes += size + (pixmap ? pixmap_size(pixmap) : 0);
	return entry->value;
}

void cache_trim(struct cache *cache, size_t limit)
{
	if (cache->bytes <= limit)
		return;
	for (int i = 0; i < CACHE_BUCKETS; i++) {
		for (struct cache_entry *entry = cache->buckets[i], *next; entry; entry = next) {
			next = entry->next;
			pixmap_unref(entry->pixmap);
			free(entry);
		}
	}
	free(cache->buckets);
	*cache = (struct cache){ 0 };
}
