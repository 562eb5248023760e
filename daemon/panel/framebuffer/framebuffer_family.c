/* The framebuffer family's record: its config keys, and its cells for each size of glass. */
#include "panel/framebuffer/framebuffer.h"

#include <fnmatch.h>

#define CELL_WIDTH 6
#define USUAL_COLUMNS 26 /* at most; more would be too small to read on such glass */

#define SETTING(kind, field) \
	IN_PANEL | IN_TERMINAL, KIND_##kind, offsetof(struct framebuffer_settings, field)

static const struct config_key keys[] = {
	{ "Scale", SETTING(NUMBER, given_scale), NULL, 0, 1, MAX_SCALE },
	{ "Foreground", SETTING(COLOUR, foreground), "ffffff" },
	{ "Background", SETTING(COLOUR, background), "000000" },
	{ "Color", SETTING(BOOLEAN, colour) },
};

static int default_scale(int width, int height)
{
	int scale = 1;

	while (scale < MAX_SCALE && (width / (scale * CELL_WIDTH) > USUAL_COLUMNS ||
				     height / (scale * CELL_HEIGHT) > MAX_ROWS))
		scale++;
	return scale;
}

/*
 * These drivers are for monochrome glass, and offer 16 or 32 bits for each pixel. A DRM driver's
 * name has "drmfb" after it, and is cut to 15 letters.
 */
static bool only_claims_colours(const char *driver)
{
	static const char *const patterns[] = { "fb_agm1264k*",	 "fb_pcd8544",	  "fb_sh1106",
						"fb_ssd130[56]", "fb_tls8204",	  "fb_uc1701",
						"repaper*",	 "sharp_memory*", "ssd130x*" };

	for (int i = 0; i < COUNT(patterns); i++)
		if (!fnmatch(patterns[i], driver, 0))
			return true;
	return false;
}

/* Some monochrome drivers light every pixel that is not black, and others those from half grey. */
static uint32_t colour_for(int colour, bool is_black_and_white)
{
	if (is_black_and_white)
		return colour & 0x808080 ? WHITE : BLACK;
	return (uint32_t)colour;
}

static const char *resolve(struct panel_spec *spec, int width, int height, struct failure *failure)
{
	struct framebuffer_settings *settings = (void *)&spec->settings;
	int across = spec->rotation % 180 ? height : width,
	    down = spec->rotation % 180 ? width : height;
	int max_scale = min_int(across / CELL_WIDTH, down / CELL_HEIGHT);

	if (!max_scale) {
		failure_set(failure, "give the size in pixels, at least 8x8");
		return "Size";
	}
	if (settings->given_scale > max_scale) {
		failure_set(failure, "not one character would fit; give 1 to %d", max_scale);
		return "Scale";
	}
	int scale = settings->given_scale == NOT_SET
			    ? min_int(default_scale(across, down), max_scale)
			    : settings->given_scale;
	bool is_black_and_white =
		spec->geometry.is_monochrome ||
		(settings->colour <= 0 && only_claims_colours(spec->geometry.driver));
	bool has_two_colours = !settings->colour || is_black_and_white;

	spec->chip_count = 1;
	spec->cell_width = CELL_WIDTH;
	spec->columns = min_int(across / (scale * CELL_WIDTH), MAX_COLUMNS);
	spec->rows = min_int(down / (scale * CELL_HEIGHT), MAX_ROWS);
	spec->pixels = (struct pixel_glass){
		across,
		down,
		{ 0, 0, across, down },
		.scale = scale,
		.left = (across - spec->columns * CELL_WIDTH * scale) / 2,
		.top = (down - spec->rows * CELL_HEIGHT * scale) / 2,
		.foreground = colour_for(settings->foreground, is_black_and_white),
		.background = colour_for(settings->background, is_black_and_white),
		.has_two_colours = has_two_colours
	};
	spec->own_light = true;
	spec->has_colours = !has_two_colours;
	spec->wears_out = has_two_colours; /* most monochrome glass is an OLED */
	return NULL;
}

const struct panel_family framebuffer_family = {
	.name = "framebuffer",
	.title = "framebuffer",
	.graphic = true,
	.default_width = 240,
	.default_height = 240,
	.default_response_ms = 50,
	.default_connection = "fbdev",
	.default_appearance = { "tft", 20, 20, 20, 20, 0, 0, BLACK, BLACK, WHITE },
	.rotation_step = 90,
	.bus = BUS_PIXELS,
	.keys = keys,
	.key_count = COUNT(keys),
	.resolve = resolve,
	.fit = fit_as_dots,
	.ops = &framebuffer_ops,
};
