/* Writes a changed config file, with its comments and its other lines as they were. */
#ifndef CONFIG_INI_WRITE_H
#define CONFIG_INI_WRITE_H

#include "config/ini.h"

/*
 * Returns text, changed so that it has the entries of `wanted`. text must be as
 * encoding_normalise() returns it, and `old` must be its entries. A wanted entry stays in place if
 * it has the line and the section of an old one. Any other is added at the end of its section.
 * Lines end with LF. Free the result with free().
 */
char *ini_rewrite(const char *text, const struct ini *old, const struct ini *wanted);

#endif
