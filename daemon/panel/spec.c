#include "panel/spec.h"

#include <string.h>

void picture_copy(struct picture *to, const struct picture *from, const struct panel_spec *spec)
{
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
	       a->shift == b->shift;
}
