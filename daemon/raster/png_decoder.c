#include "raster/png_decoder.h"

#include "proto/pixel_text.h"
#include "raster/photo.h"
#include "raster/png_library.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#define SIGNATURE "\x89PNG\r\n\x1a\n"
#define PIXELS_PER_SLICE 16384
#define RGBA_SIZE 4

/* For libpng's rows and zlib's window, and the scaler's sums. */
#define MEMORY_PER_COLUMN 80
#define FIXED_MEMORY 65536

struct png_decoder {
	const struct png_library *library;
	png_structp png;
	png_infop info;
	jmp_buf on_error;
	struct failure *failure; /* of the call that is running */

	struct extent size;
	int passes, rows_read; /* an interlaced file has each row in each of its passes */
	uint8_t *rows;	       /* one, or all of an interlaced file */
	struct scaler *scaler;

	size_t file_size, position;
	uint8_t file[];
};

bool png_has_signature(const void *bytes, size_t size)
{
	return size >= strlen(SIGNATURE) && !memcmp(bytes, SIGNATURE, strlen(SIGNATURE));
}

static void on_error(png_structp png, png_const_charp reason)
{
	struct png_decoder *decoder = png_library()->png_get_error_ptr(png);

	failure_set(decoder->failure, "is a damaged PNG (%.100s); save it again", reason);
	longjmp(decoder->on_error, 1);
}

static void on_input(png_structp png, png_bytep bytes, size_t size)
{
	struct png_decoder *decoder = png_library()->png_get_io_ptr(png);

	if (size > decoder->file_size - decoder->position)
		on_error(png, "it ends too early");
	memcpy(bytes, decoder->file + decoder->position, size);
	decoder->position += size;
}

static int read_header(struct png_decoder *decoder)
{
	const struct png_library *library = decoder->library;
	png_structp png = decoder->png;

	if (setjmp(decoder->on_error))
		return -1;
	/* Skip all that is not pixels: a colour profile or a comment may inflate to any size. */
	library->png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	library->png_read_info(png, decoder->info);
	decoder->size = (struct extent){ (int)library->png_get_image_width(png, decoder->info),
					 (int)library->png_get_image_height(png, decoder->info) };
	if (max_int(decoder->size.width, decoder->size.height) > MAX_PNG_SIDE ||
	    extent_area(decoder->size) > MAX_PNG_PIXELS)
		return failure_set(
			decoder->failure,
			"has %dx%d pixels (limit %d million, and %d on a side); scale it "
			"down",
			decoder->size.width, decoder->size.height, MAX_PNG_PIXELS / 1000000,
			MAX_PNG_SIDE);
	library->png_set_expand(png);
	library->png_set_scale_16(png);
	library->png_set_gray_to_rgb(png);
	library->png_set_add_alpha(png, 0xff, PNG_FILLER_AFTER);
	decoder->passes = library->png_set_interlace_handling(png);
	library->png_read_update_info(png, decoder->info);
	return 0;
}

struct png_decoder *png_decoder_new(const void *bytes, size_t size, struct failure *failure)
{
	const struct png_library *library = png_library();
	struct png_decoder *decoder = alloc_zeroed(sizeof(*decoder) + size);

	memcpy(decoder->file, bytes, size);
	decoder->file_size = size;
	decoder->failure = failure;
	decoder->library = library;
	decoder->png = must(library->png_create_read_struct(PNG_LIBPNG_VER_STRING, decoder,
							    on_error, png_ignore_warning));
	decoder->info = must(library->png_create_info_struct(decoder->png));
	library->png_set_read_fn(decoder->png, decoder, on_input);
	if (!read_header(decoder))
		return decoder;
	png_decoder_free(decoder);
	return NULL;
}

void png_decoder_free(struct png_decoder *decoder)
{
	if (!decoder)
		return;
	decoder->library->png_destroy_read_struct(&decoder->png, &decoder->info, NULL);
	free(decoder->scaler);
	free(decoder->rows);
	free(decoder);
}

struct extent png_decoder_size(const struct png_decoder *decoder)
{
	return decoder->size;
}

/* Returns the bytes of the first `count` rows that the decoder keeps. */
static size_t size_of_rows(const struct png_decoder *decoder, int count)
{
	return RGBA_SIZE * (size_t)decoder->size.width * (size_t)count;
}

static int rows_kept(const struct png_decoder *decoder)
{
	return decoder->passes > 1 ? decoder->size.height : 1;
}

size_t png_decoder_memory(const struct png_decoder *decoder)
{
	return FIXED_MEMORY + decoder->file_size + size_of_rows(decoder, rows_kept(decoder)) +
	       MEMORY_PER_COLUMN * (size_t)decoder->size.width;
}

static void store_row(void *context, int y, const uint32_t *pixels)
{
	struct pixmap *photo = context;

	memcpy(photo_pixels(photo) + (ptrdiff_t)y * photo->width, pixels,
	       (size_t)photo->width * sizeof(*pixels));
}

static void read_row(struct png_decoder *decoder)
{
	int y = decoder->rows_read % decoder->size.height;
	uint8_t *row = decoder->rows + size_of_rows(decoder, y % rows_kept(decoder));
	uint32_t *pixels = (void *)row;

	decoder->library->png_read_row(decoder->png, row, NULL);
	if (decoder->rows_read++ / decoder->size.height < decoder->passes - 1)
		return;
	for (size_t x = 0; x < (size_t)decoder->size.width; x++)
		pixels[x] = pixel_of_rgba(row + RGBA_SIZE * x);
	scaler_add_row(decoder->scaler, pixels);
}

/* Returns whether there are more. */
static bool read_slice(struct png_decoder *decoder)
{
	int total = decoder->passes * decoder->size.height;
	int count =
		clamp_int(PIXELS_PER_SLICE / decoder->size.width, 1, total - decoder->rows_read);

	while (count--)
		read_row(decoder);
	return decoder->rows_read < total;
}

int png_decoder_advance(struct png_decoder *decoder, struct pixmap *photo, struct failure *failure)
{
	decoder->failure = failure;
	if (!decoder->rows) {
		decoder->rows = alloc_zeroed(size_of_rows(decoder, rows_kept(decoder)));
		decoder->scaler =
			must(scaler_new(decoder->size, photo_size(photo), store_row, photo));
	}
	if (setjmp(decoder->on_error))
		return -1;
	return read_slice(decoder);
}
