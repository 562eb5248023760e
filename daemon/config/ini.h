/* LCDd.conf's syntax: sections, keys and values, with no notion of what they mean. */
#ifndef CONFIG_INI_H
#define CONFIG_INI_H

#include "util/base.h"

struct ini_entry {
	char *section, *key, *value;
	int line;	  /* in the file, or 0 */
	const char *flag; /* the command-line flag that it stands for, or NULL */
};

/* All zeroes is an empty list. The first entry for a key wins, so flags go in before the file. */
struct ini {
	struct ini_entry *entries;
	int count;
};

/* Borrows flag. */
struct ini_entry *ini_add(struct ini *ini, const char *section, const char *key, const char *value,
			  const char *flag);

/* Appends a file's entries. path is for errors. */
int ini_parse(struct ini *ini, const char *path, const char *bytes, size_t size,
	      struct problem *problem);

/* Names match in any case. With a NULL key, any entry of the section will do. */
const struct ini_entry *ini_find(const struct ini *ini, const char *section, const char *key);

void ini_clear(struct ini *ini);

#endif
