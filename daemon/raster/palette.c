#include "raster/palette.h"

#include "raster/shape.h"

#define AMBER 0xffb000
#define RED 0xd00000

/* In 255ths of the way from the ground. */
#define FAINT 180
#define TRACK 51

/* Letters are thinner than an alert's ground, so they need more contrast. */
static const uint32_t hues_on_dark[TONE_COUNT] = { 0x40b4f0, AMBER, 0xff4038 };
static const uint32_t hues_on_light[TONE_COUNT] = { 0x0070c0, 0xd07c00, RED };

static bool is_light(uint32_t colour)
{
	return 3 * (colour >> 16) + 6 * (colour >> 8 & 0xff) + (colour & 0xff) > 10 * 128;
}

static bool is_grey(uint32_t colour)
{
	return colour == (colour & 0xff) * 0x010101;
}

static struct palette of_two_colours(uint32_t ground, uint32_t ink)
{
	return (struct palette){ ground, { ink, ink, ink }, { ink, ink, ink }, ink };
}

struct palette palette_for(const struct pixel_glass *glass, enum tone tone)
{
	const uint32_t *hues = is_light(glass->background) ? hues_on_light : hues_on_dark;
	struct palette palette = of_two_colours(glass->background, glass->foreground);

	if (glass->has_two_colours)
		return palette;
	if (tone != TONE_NORMAL)
		return tone == TONE_WARNING ? of_two_colours(AMBER, BLACK)
					    : of_two_colours(RED, WHITE);
	for (enum tone mark = TONE_WARNING; mark < TONE_COUNT; mark++)
		palette.ink[mark] = palette.accent[mark] = hues[mark];
	/* An owner who has chosen a hue gets no second one. */
	if (is_grey(glass->foreground))
		palette.accent[TONE_NORMAL] = hues[TONE_NORMAL];
	palette.faint = colour_blend(glass->background, glass->foreground, FAINT);
	return palette;
}

uint32_t palette_track(const struct palette *palette, uint32_t colour)
{
	return colour_blend(palette->ground, colour, TRACK);
}
