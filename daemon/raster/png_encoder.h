/* Writes a PNG file row by row, so that the event loop can do other work in between. */
#ifndef RASTER_PNG_ENCODER_H
#define RASTER_PNG_ENCODER_H

#include "preview/scaler.h"
#include "util/base.h"

struct png_encoder;

/* Takes the next bytes of the file, which are valid only during the call. */
typedef void png_output_fn(void *context, const uint8_t *bytes, size_t size);

/* libpng must be open. Free the result with png_encoder_free(). */
struct png_encoder *png_encoder_new(struct extent size, png_output_fn *output, void *context);
void png_encoder_free(struct png_encoder *encoder); /* accepts NULL */

/* Takes the next row of pixels, each as 0xRRGGBB. The last row completes the file. */
void png_encoder_add_row(struct png_encoder *encoder, const uint32_t *pixels);

#endif
