/*
 * An intrusive hash table with string keys. Each entry is embedded in a struct that the caller
 * owns; the table owns only its buckets.
 */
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

/* Adds bytes to a running hash, and returns the new hash. Pass HASH_START to begin one. */
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size);

uint64_t map_hash(const char *name);

/* Returns NULL if no entry has this name. */
struct map_entry *map_find(const struct map *map, const char *name);

/* Borrows entry and name until the entry is removed. name must not be in the map already. */
void map_add(struct map *map, struct map_entry *entry, const char *name);

/* entry must be in the map. It is not freed. */
void map_remove(struct map *map, struct map_entry *entry);

typedef void map_visit_fn(struct map_entry *entry, void *context);

/* Calls visit for each entry, in no particular order. visit must not add or remove entries. */
void map_visit(const struct map *map, map_visit_fn *visit, void *context);

/* Empties the map. Calls release for each entry, which may free it but must not use the map. */
void map_clear(struct map *map, map_visit_fn *release, void *context);

static inline void *map_owner(struct map_entry *entry, size_t offset)
{
	return entry ? (char *)entry - offset : NULL;
}

/*
 * Returns the struct that contains the entry with this name, or NULL. Its struct map_entry member
 * must be called `entry`.
 */
#define MAP_GET(map, name, type) ((type *)map_owner(map_find(map, name), offsetof(type, entry)))

#endif
