/* Pictures on the wire: rows of hex digits padded to whole bytes, leftmost dot in the top bit. */
#ifndef PROTO_HEX_H
#define PROTO_HEX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline size_t hex_row_bytes(int width)
{
	return ((size_t)width + 7) / 8;
}

/* Whether hex has exactly the digits of a picture of this size. */
bool hex_is_picture(const char *hex, int width, int height);

/* hex must hold 2 * count valid digits. */
void hex_decode(const char *hex, size_t count, uint8_t *bytes);

/* Writes 2 * count digits and a NUL. */
void hex_encode(const uint8_t *bytes, size_t count, char *hex);

#endif
