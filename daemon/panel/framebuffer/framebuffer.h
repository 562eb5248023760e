/*
 * Any panel that the kernel drives. Each dot of the picture is a square of pixels, or part of a
 * smooth letter.
 */
#ifndef PANEL_FRAMEBUFFER_FRAMEBUFFER_H
#define PANEL_FRAMEBUFFER_FRAMEBUFFER_H

#include "panel/family.h"

#define MAX_SCALE 64
#define AMBER 0xffb000

struct framebuffer_settings {
	int given_scale, foreground, background, colour;

	/* From `resolve`. */
	int scale;
	bool has_two_colours, is_black_and_white;
};

/* The result points into spec. */
static inline const struct framebuffer_settings *framebuffer_settings(const struct panel_spec *spec)
{
	return (const void *)&spec->settings;
}

/*
 * A tile's `rom` is SHAPE_UNKNOWN for square dots, one of the enum cell_shape for letters that go
 * on into the neighbouring tiles, or this for one letter that is alone in its tile.
 */
#define SHAPE_ONE_LETTER (-2)

extern const struct panel_family framebuffer_family;
extern const struct controller_ops framebuffer_ops;

#endif
