#include "panel/pixels/pixel_settings.h"

#include "panel/family.h"
#include "proto/number.h"

#include <stdio.h>
#include <string.h>

#define CELL_WIDTH 6
#define USUAL_COLUMNS 26 /* at most; more would be too small to read on such glass */
#define MAX_MARGIN 8192

bool margin_parse(const char *text, struct margin *margin)
{
	int sides[4], count = 0;

	*margin = (struct margin){ .is_round = !strcasecmp(text, "round") };
	if (margin->is_round)
		return true;
	do {
		size_t length = strcspn(text, ",");
		char word[SETTING_TEXT_SIZE];
		long long number;

		snprintf(word, sizeof(word), "%.*s", (int)length, text);
		if (count == COUNT(sides) || !number_parse(word, 0, MAX_MARGIN, &number))
			return false;
		sides[count++] = (int)number;
		text += length;
	} while (*text++);
	*margin = (struct margin){ sides[0], sides[1 % count], sides[2 % count], sides[3 % count] };
	return count == 1 || count == COUNT(sides);
}

static struct rectangle centred(struct rectangle area, int width, int height)
{
	return (struct rectangle){ area.x + (area.width - width) / 2,
				   area.y + (area.height - height) / 2, width, height };
}

/* Sets the glass's `inside`, and returns the part of that which the cells may use. */
static struct rectangle apply_margin(struct pixel_glass *glass, struct margin margin)
{
	glass->is_round = margin.is_round;
	glass->inside = (struct rectangle){ margin.left, margin.top,
					    glass->width - margin.left - margin.right,
					    glass->height - margin.top - margin.bottom };
	if (!margin.is_round)
		return glass->inside;
	int diameter = min_int(glass->width, glass->height), side = diameter * 707 / 1000;

	glass->inside = centred(glass->inside, diameter, diameter);
	/* With an even difference, the square has the same centre as the circle. */
	side -= (diameter - side) % 2;
	return centred(glass->inside, side, side);
}

/* 0 or less if not one cell fits. */
static int largest_scale(struct rectangle area)
{
	return min_int(area.width / CELL_WIDTH, area.height / CELL_HEIGHT);
}

static int default_scale(struct rectangle area)
{
	int scale = 1;

	while (scale < min_int(MAX_SCALE, largest_scale(area)) &&
	       (area.width / (scale * CELL_WIDTH) > USUAL_COLUMNS ||
		area.height / (scale * CELL_HEIGHT) > MAX_ROWS))
		scale++;
	return scale;
}

/* Returns as `resolve` does. */
static const char *place_cells(struct panel_spec *spec, struct margin margin, int scale,
			       struct failure *failure)
{
	struct pixel_glass *glass = &spec->pixels;
	struct rectangle area = apply_margin(glass, margin);

	if (largest_scale(area) < 1) {
		failure_set(failure, "not one character would fit on the %dx%d pixels; give less",
			    glass->width, glass->height);
		return "Margin";
	}
	if (scale > largest_scale(area)) {
		failure_set(failure, "not one character would fit; give 1 to %d",
			    largest_scale(area));
		return "Scale";
	}
	glass->scale = scale == NOT_SET ? default_scale(area) : scale;
	spec->cell_width = CELL_WIDTH;
	spec->columns = min_int(area.width / (glass->scale * CELL_WIDTH), MAX_COLUMNS);
	spec->rows = min_int(area.height / (glass->scale * CELL_HEIGHT), MAX_ROWS);
	area = centred(area, spec->columns * CELL_WIDTH * glass->scale,
		       spec->rows * CELL_HEIGHT * glass->scale);
	glass->left = area.x;
	glass->top = area.y;
	return NULL;
}

/* Some monochrome drivers light every pixel that is not black, and others those from half grey. */
static uint32_t colour_for(int colour, bool is_black_and_white)
{
	if (is_black_and_white)
		return colour & 0x808080 ? WHITE : BLACK;
	return (uint32_t)colour;
}

const char *pixel_settings_resolve(struct panel_spec *spec, int width, int height,
				   bool is_black_and_white, struct failure *failure)
{
	const struct pixel_settings *settings = &spec->pixel_settings;
	struct pixel_glass *glass = &spec->pixels;

	*glass = (struct pixel_glass){
		spec->rotation % 180 ? height : width, spec->rotation % 180 ? width : height,
		.foreground = colour_for(settings->foreground, is_black_and_white),
		.background = colour_for(settings->background, is_black_and_white),
		.has_two_colours = !settings->colour || is_black_and_white
	};
	spec->chip_count = 1;
	spec->own_light = true;
	spec->has_colours = !glass->has_two_colours;
	spec->wears_out = glass->has_two_colours; /* most monochrome glass is an OLED */
	if (glass->width < CELL_WIDTH || glass->height < CELL_HEIGHT) {
		failure_set(failure, "give the size in pixels, at least 8x8");
		return "Size";
	}
	if (spec->brightness > MAX_BRIGHTNESS) {
		failure_set(failure, "give a whole number from 0 to %d", MAX_BRIGHTNESS);
		return "Brightness";
	}
	const char *bad_key = place_cells(spec, settings->margin, settings->scale, failure);

	/* Keys that do not suit a size that was only assumed may still suit the device. */
	if (bad_key && spec->geometry.is_assumed)
		return place_cells(spec, (struct margin){ 0 }, NOT_SET, failure);
	return bad_key;
}
