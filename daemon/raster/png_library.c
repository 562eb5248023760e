#include "raster/png_library.h"

#include <stdio.h>

#define PNG_FILE "libpng16.so.16"

static struct png_library functions;

const struct png_library *png_library_open(struct failure *failure)
{
	static bool is_open;

	if (!is_open && library_open(PNG_FILE, PNG_FUNCTIONS(LIBRARY_NAME), &functions, failure)) {
		failure_set(
			failure,
			"libpng cannot be loaded (%.300s); install it, on Debian as libpng16-16",
			failure->text);
		return NULL;
	}
	is_open = true;
	return &functions;
}

void png_escape_on_error(png_structp png, png_const_charp reason)
{
	struct png_escape *escape = functions.png_get_error_ptr(png);

	snprintf(escape->reason, sizeof(escape->reason), "%s", reason);
	longjmp(escape->place, 1);
}

void png_ignore_warning(png_structp png, png_const_charp reason)
{
}
