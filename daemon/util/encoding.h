/* Converts text files to UTF-8, from the encodings in which editors and shells save them. */
#ifndef UTIL_ENCODING_H
#define UTIL_ENCODING_H

#include "util/base.h"

/*
 * Returns a NUL-terminated copy without a byte-order mark, converted to UTF-8 if it was UTF-16 or
 * UTF-32. Other bytes are copied without validation. Free the result with free(). Returns NULL if
 * the conversion fails or the text contains a NUL character.
 */
char *encoding_normalise(const char *bytes, size_t size);

#endif
