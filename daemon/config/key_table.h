/* All config keys: those in key_table.c, followed by those of each controller family. */
#ifndef CONFIG_KEY_TABLE_H
#define CONFIG_KEY_TABLE_H

#include "util/config_key.h"

#define MAX_TABLE_KEYS 256

/* Copies out the key with this index, which is below MAX_TABLE_KEYS. False past the last. */
bool key_at(int index, struct config_key *key);

/* The same for the key of this name in a kind of section. Returns its index, or -1. */
int key_find(unsigned section, const char *name, struct config_key *key);

/* The name of the section's key that this is most likely a misspelling of, or NULL. It is static.
 */
const char *key_nearest(unsigned section, const char *name);

#endif
