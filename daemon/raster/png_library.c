#include "raster/png_library.h"

#include <assert.h>

#define PNG_FILE "libpng16.so.16"

static struct png_library functions;
static bool is_open;

bool png_library_open(struct failure *failure)
{
	if (!is_open)
		is_open = !library_open(PNG_FILE, PNG_FUNCTIONS(LIBRARY_NAME), &functions, failure);
	if (!is_open)
		failure_set(
			failure,
			"libpng cannot be loaded (%.300s); install it, on Debian as libpng16-16",
			failure->text);
	return is_open;
}

const struct png_library *png_library(void)
{
	assert(is_open);
	return &functions;
}

void png_ignore_warning(png_structp png, png_const_charp reason)
{
}
