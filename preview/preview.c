#include "preview/preview.h"

#include <stdlib.h>

uint32_t colour_mix(uint32_t colour, uint32_t other, int percent)
{
	uint32_t mixed = 0;

	for (int shift = 0; shift < 24; shift += 8) {
		int a = (int)(colour >> shift & 0xff), b = (int)(other >> shift & 0xff);

		mixed |= (uint32_t)(a + (b - a) * percent / 100) << shift;
	}
	return mixed;
}

void colours_to_bytes(const uint32_t *colours, int count, uint8_t *bytes)
{
	for (int i = 0; i < count; i++) {
		*bytes++ = (uint8_t)(colours[i] >> 16);
		*bytes++ = (uint8_t)(colours[i] >> 8);
		*bytes++ = (uint8_t)colours[i];
	}
}

int colour_distance(uint32_t a, uint32_t b)
{
	int largest = 0;

	for (int shift = 0; shift < 24; shift += 8) {
		int difference = abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff));

		if (difference > largest)
			largest = difference;
	}
	return largest;
}

int colour_brightness(uint32_t colour)
{
	return (int)(3 * (colour >> 16 & 0xff) + 6 * (colour >> 8 & 0xff) + (colour & 0xff)) / 10;
}

bool appearance_has_light_ink(const struct appearance *appearance)
{
	return colour_brightness(appearance->ink) > colour_brightness(appearance->lit);
}

uint32_t appearance_shade(const struct appearance *appearance, bool backlight, uint32_t ink,
			  int percent)
{
	/* Where the dots are lighter than the background they give the light, and are what dims. */
	bool is_dimmed = !backlight && appearance_has_light_ink(appearance);

	return colour_mix(backlight ? appearance->lit : appearance->unlit, ink,
			  is_dimmed ? percent * DIMMED_PERCENT / 100 : percent);
}

bool preview_dot(const struct preview *preview, int x, int y)
{
	int column = x / preview->cell_width, row = y / CELL_HEIGHT;

	if (x < 0 || y < 0 || column >= preview->columns || row >= preview->rows)
		return false;
	int bit = 8 * (y % CELL_HEIGHT) + preview->cell_width - 1 - x % preview->cell_width;

	return preview->dots[row * preview->columns + column] >> bit & 1;
}

uint32_t preview_background(const struct preview *preview)
{
	return preview->backlight ? preview->appearance.lit : preview->appearance.unlit;
}

static uint32_t ink_of_row(const struct preview *preview, int y)
{
	bool is_above = y < preview->gap_row * CELL_HEIGHT;

	if (!preview->gap_row)
		return preview->appearance.ink;
	return is_above == (2 * preview->gap_row <= preview->rows) ? INK_YELLOW : INK_BLUE;
}

uint32_t preview_dot_colour(const struct preview *preview, int y, bool on)
{
	const struct appearance *appearance = &preview->appearance;
	int off_percent = appearance->dot_width < appearance->pitch_x ? 7 : 0;

	return appearance_shade(appearance, preview->backlight, ink_of_row(preview, y),
				on ? 100 : off_percent);
}

uint32_t preview_quadrant_char(uint64_t dots, int cell_width)
{
	/* Indexed by bits for top left, top right, bottom left and bottom right. */
	static const uint16_t quadrants[16] = { 0x00b7, 0x2598, 0x259d, 0x2580, 0x2596, 0x258c,
						0x259e, 0x259b, 0x2597, 0x259a, 0x2590, 0x259c,
						0x2584, 0x2599, 0x259f, 0x2588 };
	int half = cell_width / 2, index = 0;
	uint32_t right = 0x01010101U * ((1U << half) - 1), left = right << (cell_width - half);

	for (int quadrant = 0; quadrant < 4; quadrant++) {
		uint32_t rows = (uint32_t)(dots >> 32 * (quadrant / 2));
		int lit = __builtin_popcount(rows & (quadrant % 2 ? right : left));

		/*
		 * A quadrant has 4 * half dots, and is filled if at least a third of them are lit.
		 */
		if (3 * lit >= 4 * half)
			index |= 1 << quadrant;
	}
	return dots ? quadrants[index] : ' ';
}
