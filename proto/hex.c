#include "proto/hex.h"

#include <string.h>

bool hex_is_picture(const char *hex, int width, int height)
{
	size_t digits = strspn(hex, "0123456789abcdefABCDEF");

	return !hex[digits] && digits == 2 * (uint64_t)hex_row_bytes(width) * (uint64_t)height;
}

static int digit_value(char digit)
{
	return digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;
}

void hex_decode(const char *hex, size_t count, uint8_t *bytes)
{
	for (size_t i = 0; i < count; i++)
		bytes[i] = (uint8_t)(digit_value(hex[2 * i]) << 4 | digit_value(hex[2 * i + 1]));
}

void hex_encode(const uint8_t *bytes, size_t count, char *hex)
{
	static const char digits[] = "0123456789abcdef";

	for (size_t i = 0; i < count; i++) {
		*hex++ = digits[bytes[i] >> 4];
		*hex++ = digits[bytes[i] & 15];
	}
	*hex = '\0';
}
