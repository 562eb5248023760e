/* Each kind of key's value: how it is read, preset and compared. */
#ifndef CONFIG_VALUES_H
#define CONFIG_VALUES_H

#include "config/ini.h"
#include "config/key_table.h"

/* On failure, problem says what is wanted. On success it may hold a warning. */
int value_read(const struct config_key *key, const struct ini_entry *entry, void *field,
	       struct problem *problem);
void value_set_default(const struct config_key *key, void *field);
size_t value_size(const struct config_key *key);
bool value_is_same(const struct config_key *key, const void *a, const void *b);

#endif
