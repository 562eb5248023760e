#include "raster/png_encoder.h"

#include "preview/preview.h"
#include "raster/png_library.h"
#include "util/log.h"

#include <stdlib.h>

/* Panels have mostly flat colours, for which a quick level does nearly as well as a slow one. */
#define COMPRESSION_LEVEL 2

struct png_encoder {
	const struct png_library *library;
	png_structp png;
	png_infop info;
	struct extent size;
	int rows_added;
	png_output_fn *output;
	void *context;
	uint8_t row[];
};

/* The input is our own, so libpng can only have run out of memory. */
static void on_error(png_structp png, png_const_charp reason)
{
	log_error("cannot write a PNG: %s", reason);
	abort();
}

static void on_output(png_structp png, png_bytep bytes, size_t size)
{
	const struct png_encoder *encoder = png_library()->png_get_io_ptr(png);

	encoder->output(encoder->context, bytes, size);
}

static void on_flush(png_structp png)
{
}

struct png_encoder *png_encoder_new(struct extent size, png_output_fn *output, void *context)
{
	const struct png_library *library = png_library();
	struct png_encoder *encoder = alloc_zeroed(sizeof(*encoder) + 3 * (size_t)size.width);
	png_structp png = must(library->png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL,
								on_error, png_ignore_warning));
	png_infop info = must(library->png_create_info_struct(png));

	*encoder = (struct png_encoder){ library, png, info, size, 0, output, context };
	library->png_set_write_fn(png, encoder, on_output, on_flush);
	library->png_set_IHDR(png, info, (png_uint_32)size.width, (png_uint_32)size.height, 8,
			      PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
			      PNG_FILTER_TYPE_DEFAULT);
	library->png_set_compression_level(png, COMPRESSION_LEVEL);
	library->png_set_filter(png, 0, PNG_FILTER_UP);
	library->png_write_info(png, info);
	return encoder;
}

void png_encoder_free(struct png_encoder *encoder)
{
	if (encoder)
		encoder->library->png_destroy_write_struct(&encoder->png, &encoder->info);
	free(encoder);
}

void png_encoder_add_row(struct png_encoder *encoder, const uint32_t *pixels)
{
	colours_to_bytes(pixels, encoder->size.width, encoder->row);
	encoder->library->png_write_row(encoder->png, encoder->row);
	if (++encoder->rows_added == encoder->size.height)
		encoder->library->png_write_end(encoder->png, NULL);
}
