/* Reads one section into its struct by the table of keys, and words its errors. */
#ifndef CONFIG_SECTION_H
#define CONFIG_SECTION_H

#include "config/ini.h"
#include "config/key_table.h"

struct section {
	const struct ini *ini;
	const char *path, *name;
	enum section_kind kind;
	struct problem *problem;
};

/* Numbers, booleans and words that have neither a value nor a preset become NOT_SET. */
int section_read(const struct section *section, void *target);

const struct ini_entry *section_find(const struct section *section, const char *key);

/* Says "file:line: key=value: ...", or as much of that as is known of the key. Returns -1. */
int section_fail(const struct section *section, const char *key, const char *format, ...)
	PRINTF_LIKE(3, 4);
int section_fail_at(const struct section *section, const struct ini_entry *entry,
		    const char *format, ...) PRINTF_LIKE(3, 4);

/* Copies the live keys from fresh, and warns of each other key that differs. */
void section_reload(enum section_kind kind, const char *name, void *running, const void *fresh);

#endif
