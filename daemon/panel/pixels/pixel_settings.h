/* The config keys that a framebuffer and a TFT share, and what they make of the glass. */
#ifndef PANEL_PIXELS_PIXEL_SETTINGS_H
#define PANEL_PIXELS_PIXEL_SETTINGS_H

#include "raster/glass.h"

#define MAX_SCALE 64

/* A struct appearance for such glass. */
#define TFT_APPEARANCE(name) \
	{ \
		name, 20, 20, 20, 20, 0, 0, BLACK, BLACK, WHITE \
	}

struct panel_spec;

/* In pixels, on the sides of the upright picture. */
struct margin {
	int top, right, bottom, left;
	int is_round;
};

struct pixel_settings {
	int scale, foreground, background, colour;
	int invert, bgr, mirror;
	struct margin margin;
};

/* Reads one number, four with commas between them, or "round". Returns whether it is valid. */
bool margin_parse(const char *text, struct margin *margin);

/*
 * For a family's `resolve`: sets the spec's pixels and cells for glass of this size, before it is
 * turned. Returns as `resolve` does.
 */
const char *pixel_settings_resolve(struct panel_spec *spec, int width, int height,
				   bool is_black_and_white, struct failure *failure);

#endif
