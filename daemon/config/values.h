/*
 * Parses, defaults and compares the value of each kind of config key. In each function, a field is
 * the key's member in the section's struct.
 */
#ifndef CONFIG_VALUES_H
#define CONFIG_VALUES_H

#include "config/ini.h"
#include "config/key_table.h"

/*
 * Parses the entry's value and copies it into field, or appends it if the key is a list. The key
 * must not be KIND_IGNORED. On failure, returns -1 and sets failure to say what is expected. On
 * success, returns 0 and may set failure to a warning, so the caller should empty it first.
 */
int value_read(const struct config_key *key, const struct ini_entry *entry, void *field,
	       struct failure *failure);

/*
 * Stores the key's default in field. Without a default, an int field becomes NOT_SET and any other
 * is left as it is.
 */
void value_set_default(const struct config_key *key, void *field);

/* Returns the number of bytes to copy for a value. For a pin, that covers only its line. */
size_t value_size(const struct config_key *key);

/* Compares two fields, ignoring where in the file they were set. */
bool value_is_same(const struct config_key *key, const void *a, const void *b);

#endif
