#include "preview/dither.h"

#include "proto/hex.h"

#include <assert.h>
#include <string.h>
#include <sys/param.h>

#define MAX_DOTS_ACROSS (8 * MAX_COLUMNS)

struct extent dither_room(struct extent cells, int cell_width, bool is_graphic)
{
	if (!is_graphic) {
		cells.height = MIN(cells.height, 2);
		cells.width = MIN(cells.width, 8 / cells.height);
	}
	return (struct extent){ cells.width * cell_width, cells.height * CELL_HEIGHT };
}

/*
 * Floyd-Steinberg error diffusion. Errors are stored in sixteenths. The error for column x is at
 * index x + 1, so that the first and last columns need no special case.
 */
void dither(ink_fn *ink_at, const void *context, struct extent size, bool inverts,
	    char hex[DITHERED_SIZE])
{
	int errors[2][MAX_DOTS_ACROSS + 2] = { 0 };
	size_t row_bytes = hex_row_bytes(size.width);

	assert(size.width <= MAX_DOTS_ACROSS && size.height <= MAX_ROWS * CELL_HEIGHT);
	for (int y = 0; y < size.height; y++) {
		int *this_row = errors[y % 2], *next_row = errors[(y + 1) % 2];
		uint8_t row[MAX_COLUMNS] = { 0 };

		memset(next_row, 0, sizeof(errors[0]));
		for (int x = 0; x < size.width; x++) {
			int value = ink_at(context, size, x, y) + this_row[x + 1] / 16;
			bool is_on = value > FULL_INK / 2;
			int error = is_on ? value - FULL_INK : value;

			if (is_on != inverts)
				row[x / 8] |= 0x80 >> (x % 8);
			this_row[x + 2] += 7 * error;
			next_row[x] += 3 * error;
			next_row[x + 1] += 5 * error;
			next_row[x + 2] += error;
		}
		hex_encode(row, row_bytes, hex + 2 * row_bytes * (size_t)y);
	}
}
