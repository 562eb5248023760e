/* Looks up config keys: those in key_table.c, followed by those of each controller family. */
#ifndef CONFIG_KEY_TABLE_H
#define CONFIG_KEY_TABLE_H

#include "util/config_key.h"

#define MAX_TABLE_KEYS 256

struct panel_family;

/*
 * Copies the key with this index to *key. index must be below MAX_TABLE_KEYS. Returns false if it
 * is past the last key.
 */
bool key_at(int index, struct config_key *key);

/* Returns the family whose own key has this index, or NULL for a key of key_table.c. */
const struct panel_family *key_family(int index);

/*
 * Finds a key by name, ignoring case, in an enum section_kind. Copies it to *key and returns its
 * index, or returns -1.
 */
int key_find(unsigned section, const char *name, struct config_key *key);

/*
 * Returns the name of the section's key that name is most likely a misspelling of, or NULL if none
 * is close. The result is static.
 */
const char *key_nearest(unsigned section, const char *name);

#endif
