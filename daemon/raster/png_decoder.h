/* Reads a PNG file in slices, so that the event loop can do other work in between. */
#ifndef RASTER_PNG_DECODER_H
#define RASTER_PNG_DECODER_H

#include "preview/scaler.h"
#include "raster/pixmap.h"

#define MAX_PNG_SIDE 16384
#define MAX_PNG_PIXELS 50000000

struct png_decoder;

bool png_has_signature(const void *bytes, size_t size);

/*
 * Copies the file, and reads its header. Returns NULL with failure set, to words that follow "it",
 * if that is damaged or too large. libpng must be open. Free the result with png_decoder_free().
 */
struct png_decoder *png_decoder_new(const void *bytes, size_t size, struct failure *failure);
void png_decoder_free(struct png_decoder *decoder); /* accepts NULL */

struct extent png_decoder_size(const struct png_decoder *decoder);

/* Returns about how many bytes it will take, without the photo. */
size_t png_decoder_memory(const struct png_decoder *decoder);

/*
 * Reads some rows, and scales them into the photo, which must be the same at each call. Returns 1
 * while there are more, 0 when the photo is complete, or -1 with failure set as above.
 */
int png_decoder_advance(struct png_decoder *decoder, struct pixmap *photo, struct failure *failure);

#endif
