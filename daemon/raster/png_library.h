/* libpng, which is opened when it is first needed. Use it on the event loop's thread only. */
#ifndef RASTER_PNG_LIBRARY_H
#define RASTER_PNG_LIBRARY_H

#include "util/library.h"

#include <png.h>

/* clang-format off */
#define PNG_FUNCTIONS(F) \
	F(png_create_info_struct) F(png_get_error_ptr) F(png_get_io_ptr) \
	F(png_create_write_struct) F(png_destroy_write_struct) F(png_set_write_fn) F(png_set_IHDR) \
	F(png_set_compression_level) F(png_set_filter) F(png_write_info) F(png_write_row) \
	F(png_write_end) \
	F(png_create_read_struct) F(png_destroy_read_struct) F(png_set_read_fn) \
	F(png_set_keep_unknown_chunks) F(png_read_info) F(png_get_image_width) \
	F(png_get_image_height) F(png_set_expand) F(png_set_scale_16) F(png_set_gray_to_rgb) \
	F(png_set_add_alpha) F(png_set_interlace_handling) F(png_read_update_info) F(png_read_row)
/* clang-format on */

struct png_library {
	PNG_FUNCTIONS(LIBRARY_POINTER)
};

/* Returns whether it is open, which it then stays. Sets failure if not. */
bool png_library_open(struct failure *failure);

/* Returns the functions. It must be open. */
const struct png_library *png_library(void);

/* A callback for libpng. */
void png_ignore_warning(png_structp png, png_const_charp reason);

#endif
