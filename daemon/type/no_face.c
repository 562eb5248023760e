/* Takes the place of face.c in a build without FreeType and libraqm, where no face can exist. */
#include "type/face.h"

#include <stdlib.h>

struct font_engine *font_engine_new(struct failure *failure)
{
	failure_set(failure, "this lcdmuxd was built without fonts; on Debian, install "
			     "libfreetype-dev and libraqm-dev, and build it again");
	return NULL;
}

void font_engine_free(struct font_engine *engine)
{
}

struct face *face_open(struct font_engine *engine, const char *path, struct failure *failure)
{
	abort();
}

void face_close(struct face *face)
{
}

bool face_is_stale(const struct face *face)
{
	abort();
}

uint32_t face_index(const struct face *face, uint32_t code)
{
	abort();
}

int face_advance(const struct face *face, uint32_t code)
{
	abort();
}

struct shaped_glyph face_digit(struct face *face, int digit)
{
	abort();
}

int face_render(struct face *face, const struct glyph_choice *request, struct glyph_image *image)
{
	abort();
}

struct shaped_glyph *faces_shape(struct face *const *faces, const uint32_t *codes, int length,
				 int *count)
{
	abort();
}
