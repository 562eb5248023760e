#include "panel/spec.h"

#include "panel/family.h"

#include <string.h>

int panel_spec_resize(struct panel_spec *spec, struct geometry geometry, struct failure *failure)
{
	if (spec->size_is_given &&
	    (geometry.width != spec->geometry.width || geometry.height != spec->geometry.height))
		return failure_set(failure, "Size=%dx%d is wrong; correct it, or remove the line",
				   spec->geometry.width, spec->geometry.height);
	spec->geometry = geometry;
	const char *bad_key = spec->family->resolve(spec, geometry.width, geometry.height, failure);

	return bad_key ? failure_set(failure, "%s: %s", bad_key, failure->text) : 0;
}

void picture_copy(struct picture *to, const struct picture *from, const struct panel_spec *spec)
{
	image_ref(from->image);
	image_unref(to->image);
	memcpy(to, from, offsetof(struct picture, tiles));
	memcpy(to->tiles, from->tiles,
	       (size_t)spec->columns * (size_t)spec->rows * sizeof(to->tiles[0]));
}

bool picture_equal(const struct picture *a, const struct picture *b, const struct panel_spec *spec)
{
	for (int i = 0; i < spec->columns * spec->rows; i++)
		if (a->tiles[i].rom != b->tiles[i].rom || a->tiles[i].code != b->tiles[i].code ||
		    a->tiles[i].picture != b->tiles[i].picture)
			return false;
	return a->backlight == b->backlight && a->asleep == b->asleep && a->outline == b->outline &&
	       a->shift == b->shift && a->lit == b->lit && a->unlit == b->unlit &&
	       a->ink == b->ink && image_equal(a->image, b->image);
}
