/* Makes a picture of dots from shades, for a panel that has no colours. */
#ifndef PREVIEW_DITHER_H
#define PREVIEW_DITHER_H

#include "preview/scaler.h"
#include "proto/bounds.h"

#include <stdbool.h>

#define FULL_INK 255
#define FAINT_INK (FULL_INK / 4) /* a picture with no more than this anywhere cannot be seen */

/* Two digits for each byte of the largest panel's dots, and a NUL. */
#define DITHERED_SIZE (2 * MAX_CELLS * CELL_HEIGHT + 1)

/*
 * Returns the dots that a picture may take on a panel of so many cells. A character module has only
 * eight user-defined glyphs, so there it covers at most eight cells.
 */
struct extent dither_room(struct extent cells, int cell_width, bool is_graphic);

/* Returns how much ink the dot at (x, y) should have, from 0 to FULL_INK. */
typedef int ink_fn(const void *context, struct extent size, int x, int y);

/* Writes the dots as proto/hex.h describes. size must be within the largest panel. */
void dither(ink_fn *ink_at, const void *context, struct extent size, bool inverts,
	    char hex[DITHERED_SIZE]);

#endif
