#include "util/map.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* FNV-1a. */
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3;
	return hash;
}

/* The better-mixed upper half is folded into the bits that choose a bucket. */
uint64_t map_hash(const char *name)
{
	uint64_t hash = hash_bytes(HASH_START, name, strlen(name));

	return hash ^ hash >> 32;
}

static struct map_entry **bucket_of(const struct map *map, uint64_t hash)
{
	return &map->buckets[hash & (unsigned)(map->bucket_count - 1)];
}

struct map_entry *map_find(const struct map *map, const char *name)
{
	if (!map->count)
		return NULL;
	uint64_t hash = map_hash(name);
	struct map_entry *entry = *bucket_of(map, hash);

	while (entry && (entry->hash != hash || strcmp(entry->name, name) != 0))
		entry = entry->next;
	return entry;
}

static void link_entry(struct map_entry *entry, void *context)
{
	struct map *map = context;
	struct map_entry **bucket = bucket_of(map, entry->hash);

	entry->next = *bucket;
	*bucket = entry;
	map->count++;
}

void map_add(struct map *map, struct map_entry *entry, const char *name)
{
	if (map->count == map->bucket_count) {
		struct map larger = { .bucket_count = max_int(4, 2 * map->bucket_count) };

		larger.buckets = alloc_zeroed((size_t)larger.bucket_count * sizeof(void *));
		map_clear(map, link_entry, &larger);
		*map = larger;
	}
	entry->name = name;
	entry->hash = map_hash(name);
	link_entry(entry, map);
}

void map_remove(struct map *map, struct map_entry *entry)
{
	assert(map->count > 0);
	struct map_entry **link = bucket_of(map, entry->hash);

	while (*link && *link != entry)
		link = &(*link)->next;
	assert(*link == entry);
	*link = entry->next;
	if (!--map->count) {
		free(map->buckets);
		*map = (struct map){ 0 };
	}
}

void map_visit(const struct map *map, map_visit_fn *visit, void *context)
{
	for (int i = 0; i < map->bucket_count; i++) {
		for (struct map_entry *entry = map->buckets[i], *next; entry; entry = next) {
			next = entry->next;
			visit(entry, context);
		}
	}
}

void map_clear(struct map *map, map_visit_fn *release, void *context)
{
	map_visit(map, release, context);
	free(map->buckets);
	*map = (struct map){ 0 };
}
