/* Reads one section into its struct according to the table of keys, and formats its errors. */
#ifndef CONFIG_SECTION_H
#define CONFIG_SECTION_H

#include "config/ini.h"
#include "config/key_table.h"

/* The section that is being read, and where its errors go. All the pointers are borrowed. */
struct section {
	const struct ini *ini;
	const char *path, *name;
	enum section_kind kind;
	struct failure *failure;
};

/*
 * Sets the defaults in target, and then copies the section's values into it. target must start
 * zeroed, and is a struct config, display_config or input_config, according to the section's kind.
 * A number, boolean or word with neither a value nor a default becomes NOT_SET. Returns 0, or -1
 * and sets the section's failure. Warnings go to the log.
 */
int section_read(const struct section *section, void *target);

/*
 * Returns the entry that sets the key, or NULL. It skips the lines that section_read() ignores for
 * having no value. With a NULL key, it returns the section's first entry.
 */
const struct ini_entry *section_find(const struct section *section, const char *key);

/*
 * These set the section's failure to "file:line: key=value: reason", and return -1. For an entry
 * that comes from a flag, the message names the flag. If the key or entry is NULL or absent, it
 * names the section.
 */
int section_fail(const struct section *section, const char *key, const char *format, ...)
	PRINTF_LIKE(3, 4);
int section_fail_at(const struct section *section, const struct ini_entry *entry,
		    const char *format, ...) PRINTF_LIKE(3, 4);

/* Sets failure in that form, for an entry of the file. reason may be its text. Returns -1. */
int section_describe_entry(const char *path, const struct ini_entry *entry, const char *reason,
			   struct failure *failure);

/* Logs a warning in the same form. */
void section_warn(const struct section *section, const struct ini_entry *entry, const char *format,
		  ...) PRINTF_LIKE(3, 4);

/*
 * Copies the KEY_LIVE keys from fresh to running, and logs a warning for each other key that
 * differs. name is the section's, for the warnings.
 */
void section_reload(enum section_kind kind, const char *name, void *running, const void *fresh);

#endif
