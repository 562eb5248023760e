/* Undoes what editors and shells do to text files. */
#ifndef UTIL_ENCODING_H
#define UTIL_ENCODING_H

#include "util/base.h"

/*
 * A copy without a byte-order mark, converted to UTF-8 if it was UTF-16 or UTF-32, to free().
 * NULL if it is not text: damaged, or with NUL bytes.
 */
char *encoding_normalise(const char *bytes, size_t size);

#endif
