/* libpng, which is opened when it is first needed. Use it on the event loop's thread only. */
#ifndef RASTER_PNG_LIBRARY_H
#define RASTER_PNG_LIBRARY_H

#include "util/library.h"

#include <png.h>
#include <setjmp.h>

/* clang-format off */
#define PNG_FUNCTIONS(F) \
	F(png_create_info_struct) F(png_get_error_ptr) F(png_get_io_ptr) \
	F(png_create_write_struct) F(png_destroy_write_struct) F(png_set_write_fn) F(png_set_IHDR) \
	F(png_set_compression_level) F(png_set_filter) F(png_write_info) F(png_write_row) \
	F(png_write_end) \
	F(png_create_read_struct) F(png_destroy_read_struct) F(png_set_progressive_read_fn) \
	F(png_get_progressive_ptr) F(png_set_keep_unknown_chunks) F(png_process_data) \
	F(png_get_IHDR) F(png_set_expand) F(png_set_scale_16) F(png_set_gray_to_rgb) \
	F(png_set_add_alpha) F(png_set_interlace_handling) F(png_read_update_info) \
	F(png_progressive_combine_row)
/* clang-format on */

struct png_library {
	PNG_FUNCTIONS(LIBRARY_POINTER)
};

/* Returns the functions, which stay loaded, or NULL with failure set. */
const struct png_library *png_library_open(struct failure *failure);

/* libpng's error pointer: an error sets the reason, and jumps to where setjmp() was last called. */
struct png_escape {
	jmp_buf place;
	char reason[128];
};

/* libpng's callbacks for errors and for warnings, which are ignored. */
_Noreturn void png_escape_on_error(png_structp png, png_const_charp reason);
void png_ignore_warning(png_structp png, png_const_charp reason);

#endif
