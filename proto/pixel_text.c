#include "proto/pixel_text.h"

#include "proto/hex.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define OPAQUE 0xff000000U
#define LONGEST_WORD sizeof("AARRGGBB*255 ")

size_t pixel_text_encode(const uint32_t *pixels, size_t count, char text[PIXEL_TEXT_SIZE])
{
	size_t done = 0, length = 0;

	*text = '\0';
	while (done < count && length + LONGEST_WORD <= PIXEL_TEXT_SIZE) {
		uint32_t pixel = pixels[done];
		const uint8_t bytes[] = { (uint8_t)(pixel >> 24), (uint8_t)(pixel >> 16),
					  (uint8_t)(pixel >> 8), (uint8_t)pixel };
		size_t size = pixel >= OPAQUE ? 3 : 4, run = 1;

		while (run < MAX_PIXEL_RUN && done + run < count && pixels[done + run] == pixel)
			run++;
		if (done)
			text[length++] = ' ';
		hex_encode(bytes + 4 - size, size, text + length);
		length += 2 * size;
		if (run > 1)
			length += (size_t)sprintf(text + length, "*%zu", run);
		done += run;
	}
	return done;
}

/* Returns the text after the colour, or NULL if it starts with none. */
static const char *read_colour(const char *text, uint32_t *pixel)
{
	size_t digits = strspn(text, "0123456789abcdefABCDEF");
	uint8_t bytes[4] = { 0xff };

	if (digits != 6 && digits != 8)
		return NULL;
	hex_decode(text, digits / 2, bytes + 4 - digits / 2);
	*pixel = 0;
	for (int i = 0; i < 4; i++) {
		if (bytes[i] > bytes[0])
			return NULL;
		*pixel = *pixel << 8 | bytes[i];
	}
	return text + digits;
}

bool pixel_text_decode(const char *text, uint32_t *pixels, size_t count, size_t *filled)
{
	size_t at = *filled;

	while (*(text += strspn(text, " "))) {
		unsigned long run = 1;
		uint32_t pixel;

		text = read_colour(text, &pixel);
		if (!text)
			return false;
		if (text[0] == '*' && text[1] > '0' && text[1] <= '9') {
			char *end;

			run = strtoul(text + 1, &end, 10);
			text = end;
		}
		if ((*text && *text != ' ') || run > MAX_PIXEL_RUN || run > count - at)
			return false;
		while (run--)
			pixels[at++] = pixel;
	}
	*filled = at;
	return true;
}

uint32_t pixel_of_rgba(const uint8_t rgba[4])
{
	uint32_t alpha = rgba[3], pixel = alpha;

	for (int i = 0; i < 3; i++)
		pixel = pixel << 8 | (rgba[i] * alpha + 127) / 255;
	return pixel;
}
