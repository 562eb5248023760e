#include "hub/display_preview.h"

void display_preview(const struct display *display, struct preview *preview)
{
	const struct panel_spec *spec = &display->config->spec;
	const struct picture *picture = &display->picture;

	preview->appearance = *display->config->appearance;
	preview->columns = spec->columns;
	preview->rows = spec->rows;
	preview->cell_width = spec->cell_width;
	preview->graphic = spec->family->graphic;
	preview->backlight = picture->backlight;
	preview->gap_row = spec->gap_row;
	preview->glass = (struct extent){ spec->pixels.width, spec->pixels.height };
	preview->pixels = NULL;
	if (spec->pixels.width) {
		preview->appearance.lit = picture->lit;
		preview->appearance.unlit = picture->unlit;
		preview->appearance.ink = picture->ink;
	}
	for (int i = 0; i < spec->columns * spec->rows; i++) {
		preview->text[i] = picture->tiles[i].code;
		preview->dots[i] = picture->tiles[i].picture;
	}
}

bool display_has_light_ink(const struct display *display)
{
	const struct pixel_glass *glass = &display->config->spec.pixels;

	if (glass->width)
		return colour_brightness(glass->foreground) > colour_brightness(glass->background);
	return appearance_has_light_ink(display->config->appearance);
}
