/*
 * The protocol's encoding of pictures: rows of hex digits, each padded to whole bytes, with the
 * leftmost dot in the top bit. The caller provides all buffers.
 */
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

/* Writes count bytes. hex must hold 2 * count valid digits; they are not checked. */
void hex_decode(const char *hex, size_t count, uint8_t *bytes);

/* Writes 2 * count digits and a NUL. */
void hex_encode(const uint8_t *bytes, size_t count, char *hex);

#endif
