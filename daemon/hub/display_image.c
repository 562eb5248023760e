#include "hub/display_image.h"

#define AMBER 0xffb000
#define RED 0xd00000
#define BRIGHT_RED 0xff2828 /* for letters, which are thinner than an alert's ground */

/* An alert colours the whole glass, which can be seen from much further away than its letters. */
static void choose_colours(const struct pixel_glass *glass, enum tone tone, struct picture *picture)
{
	const uint32_t colours[][2] = {
		[TONE_NORMAL] = { glass->background, glass->foreground },
		[TONE_WARNING] = { AMBER, BLACK },
		[TONE_CRITICAL] = { RED, WHITE },
	};

	if (glass->has_two_colours)
		tone = TONE_NORMAL;
	picture->lit = picture->unlit = colours[tone][0];
	picture->ink = colours[tone][1];
	if (!glass->has_two_colours)
		picture->unlit = colour_mix(BLACK, picture->lit, DIMMED_PERCENT);
}

/* Glass with two colours has no shades, and is not dimmed. */
static int brightness_of(const struct panel_spec *spec, const struct picture *picture)
{
	int brightness = spec->brightness == NOT_SET ? FULL_BRIGHTNESS : spec->brightness;

	if (spec->pixels.has_two_colours)
		return FULL_BRIGHTNESS;
	return picture->backlight ? brightness : brightness * DIMMED_PERCENT / 100;
}

static void add_cells(const struct panel_spec *spec, const struct frame *frame,
		      const struct picture *picture)
{
	const struct pixel_glass *glass = &spec->pixels;
	const uint32_t inks[TONE_COUNT] = { picture->ink, AMBER, BRIGHT_RED };
	int width = spec->cell_width * glass->scale, height = CELL_HEIGHT * glass->scale;

	for (int i = 0; i < spec->columns * spec->rows; i++) {
		struct shape cell = { SHAPE_DOTS,
				      inks[frame->cells[i].tone],
				      { glass->left + i % spec->columns * width,
					glass->top + i / spec->columns * height, width, height },
				      .picture = picture->tiles[i].picture };

		if (cell.picture)
			image_add(picture->image, &cell);
	}
}

static void add_outline(const struct picture *picture, struct rectangle area)
{
	const struct rectangle sides[] = { { area.x, area.y, area.width, 1 },
					   { area.x, area.y + area.height - 1, area.width, 1 },
					   { area.x, area.y, 1, area.height },
					   { area.x + area.width - 1, area.y, 1, area.height } };

	for (int i = 0; i < COUNT(sides); i++)
		image_add(picture->image, &(struct shape){ SHAPE_BOX, picture->ink, sides[i] });
}

/* A sleeping picture is black, for drivers that cannot switch their panel off. */
void display_make_image(const struct display *display, struct picture *picture)
{
	const struct panel_spec *spec = &display->config->spec;
	const struct pixel_glass *glass = &spec->pixels;

	if (!picture->asleep)
		choose_colours(glass, display->cells.shown.tone, picture);
	picture->image =
		image_new(glass->width, glass->height, picture->lit, brightness_of(spec, picture));
	if (picture->asleep)
		return;
	add_cells(spec, &display->cells.shown, picture);
	if (picture->outline)
		add_outline(picture, glass->inside);
}
