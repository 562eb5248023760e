/*
 * The framebuffer family's record: its config keys, its cells for each size of glass, and its
 * colours.
 */
#include "panel/framebuffer/framebuffer.h"
#include "render/font.h"

#include <fnmatch.h>

#define CELL_WIDTH 6
#define USUAL_COLUMNS 26 /* at most; more would be too small to read on such glass */

#define FIRST_BOX_DRAWING 0x2500

#define BLACK 0x000000
#define WHITE 0xffffff
#define RED 0xd00000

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
	settings->scale = settings->given_scale == NOT_SET
				  ? min_int(default_scale(across, down), max_scale)
				  : settings->given_scale;
	settings->is_black_and_white =
		spec->geometry.is_monochrome ||
		(settings->colour <= 0 && only_claims_colours(spec->geometry.driver));
	settings->has_two_colours = !settings->colour || settings->is_black_and_white;
	spec->chip_count = 1;
	spec->cell_width = CELL_WIDTH;
	spec->columns = min_int(across / (settings->scale * CELL_WIDTH), MAX_COLUMNS);
	spec->rows = min_int(down / (settings->scale * CELL_HEIGHT), MAX_ROWS);
	spec->own_light = true;
	spec->has_colours = !settings->has_two_colours;
	spec->wears_out = settings->has_two_colours; /* most monochrome glass is an OLED */
	return NULL;
}

/* Some monochrome drivers light every pixel that is not black, and others those from half grey. */
static uint32_t black_or_white(uint32_t colour)
{
	return colour & 0x808080 ? WHITE : BLACK;
}

/* An alert colours the whole glass, which can be seen from much further away than its letters. */
static void choose_colours(const struct panel_spec *spec, enum tone tone, struct picture *picture)
{
	const struct framebuffer_settings *settings = framebuffer_settings(spec);
	const uint32_t colours[][2] = {
		[TONE_NORMAL] = { (uint32_t)settings->background, (uint32_t)settings->foreground },
		[TONE_WARNING] = { AMBER, BLACK },
		[TONE_CRITICAL] = { RED, WHITE },
	};

	if (settings->has_two_colours)
		tone = TONE_NORMAL;
	picture->lit = picture->unlit = colours[tone][0];
	picture->ink = colours[tone][1];
	if (settings->is_black_and_white) {
		picture->lit = picture->unlit = black_or_white(picture->lit);
		picture->ink = black_or_white(picture->ink);
	}
	if (!settings->has_two_colours)
		picture->unlit = colour_mix(BLACK, picture->lit, DIMMED_PERCENT);
}

/* Box drawing and block elements have to meet their neighbours, so they keep their corners. */
static int shape_of(const struct cell *cell)
{
	if (cell->drawn)
		return cell->shape >= SHAPE_THICK_LETTERS ? cell->shape : SHAPE_UNKNOWN;
	return (cell->code >= FIRST_BOX_DRAWING && cell->code < FIRST_BOX_DRAWING + 0x80) ||
			       font_is_block_element(cell->code)
		       ? SHAPE_UNKNOWN
		       : SHAPE_ONE_LETTER;
}

static void fit_with_shapes(struct fit *fit, const struct panel_spec *spec,
			    const struct frame *frame, struct tile *tiles)
{
	fit_as_dots(fit, spec, frame, tiles);
	for (int i = 0; i < spec->columns * spec->rows; i++) {
		tiles[i].rom = shape_of(&frame->cells[i]);
		tiles[i].tone = frame->cells[i].tone;
	}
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
	.fit = fit_with_shapes,
	.choose_colours = choose_colours,
	.ops = &framebuffer_ops,
};
