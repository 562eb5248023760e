/* A hash table by name. Entries live inside their owners, and the table owns only its buckets. */
#ifndef UTIL_MAP_H
#define UTIL_MAP_H

#include "util/base.h"

struct map_entry {
	struct map_entry *next;
	const char *name;
	uint64_t hash;
};

/* All zeroes is an empty map. A map that becomes empty holds no memory. */
struct map {
	struct map_entry **buckets;
	int bucket_count, count;
};

#define HASH_START 0xcbf29ce484222325

/* Continues a hash that began as HASH_START. */
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size);

uint64_t map_hash(const char *name);
struct map_entry *map_find(const struct map *map, const char *name);

/* Borrows name, which must be new to the map. */
void map_add(struct map *map, struct map_entry *entry, const char *name);
void map_remove(struct map *map, struct map_entry *entry);

typedef void map_visit_fn(struct map_entry *entry, void *context);

/* In no particular order. */
void map_visit(const struct map *map, map_visit_fn *visit, void *context);

/* Empties the map, handing each entry to release, which may free it. */
void map_clear(struct map *map, map_visit_fn *release, void *context);

static inline void *map_owner(struct map_entry *entry, size_t offset)
{
	return entry ? (char *)entry - offset : NULL;
}

/* The owner of the entry with this name, or NULL. The owner's member must be called `entry`. */
#define MAP_GET(map, name, type) ((type *)map_owner(map_find(map, name), offsetof(type, entry)))

#endif
