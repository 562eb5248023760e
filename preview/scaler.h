/*
 * Scales a picture that arrives row by row, so that the source need never be in memory. Each new
 * pixel is the mean of the area that it covers. The four bytes of a pixel are averaged separately,
 * so colours with alpha must be premultiplied.
 */
#ifndef PREVIEW_SCALER_H
#define PREVIEW_SCALER_H

#include <stdint.h>

/* In pixels or dots. */
struct extent {
	int width, height;
};

/* Returns the largest size within room that has the source's proportions, and is at least 1x1. */
struct extent extent_fit(struct extent source, struct extent room);

/* The same, but never larger than the source. */
struct extent extent_shrink(struct extent source, struct extent room);

/* Takes row y of the result, which is valid only during the call. */
typedef void scaled_row_fn(void *context, int y, const uint32_t *pixels);

struct scaler;

/* Returns NULL if memory runs out. Free the result with free(). */
struct scaler *scaler_new(struct extent source, struct extent result, scaled_row_fn *take_row,
			  void *context);

/* Takes the source's next row, and passes on each row of the result that this completes. */
void scaler_add_row(struct scaler *scaler, const uint32_t *pixels);

#endif
