/* Parses the syntax of LCDd.conf into sections, keys and values, without interpreting them. */
#ifndef CONFIG_INI_H
#define CONFIG_INI_H

#include "util/base.h"

struct ini_entry {
	char *section, *key, *value; /* owned by the struct ini */
	int line;		     /* in the file, or 0 */
	const char *flag;	     /* the command-line flag that it stands for, or NULL */
};

/*
 * All zeroes is an empty list. The first entry for a key takes precedence, so add the flags before
 * the file.
 */
struct ini {
	struct ini_entry *entries;
	int count;
};

/*
 * Appends an entry. Copies section, key and value, and borrows flag, which may be NULL. The result
 * belongs to ini, and is valid until ini next changes.
 */
struct ini_entry *ini_add(struct ini *ini, const char *section, const char *key, const char *value,
			  const char *flag);

/*
 * Appends copies of a file's entries. path is only for messages. Returns 0, or -1 and sets failure;
 * the entries before the error then stay in ini.
 */
int ini_parse(struct ini *ini, const char *path, const char *bytes, size_t size,
	      struct failure *failure);

/* Names are compared ignoring case, and a NULL key matches any entry of the section. */
bool ini_matches(const struct ini_entry *entry, const char *section, const char *key);

/* Returns the first matching entry, or NULL. The result is valid until ini next changes. */
const struct ini_entry *ini_find(const struct ini *ini, const char *section, const char *key);

/* The same for the first entry that is on this line of the file. Line 0 has none. */
const struct ini_entry *ini_find_line(const struct ini *ini, int line);

/* Frees the entries, and leaves ini as an empty list. */
void ini_clear(struct ini *ini);

#endif
