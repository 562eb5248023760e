#include "hub/display_image.h"

#include "raster/palette.h"
#include "render/font.h"
#include "type/typeface.h"

#include <limits.h>

#define FIRST_BOX_DRAWING 0x2500
#define FIRST_GEOMETRIC_SHAPE 0x25a0

static void choose_colours(const struct pixel_glass *glass, enum tone tone, struct picture *picture)
{
	struct palette palette = palette_for(glass, tone);

	picture->lit = picture->unlit = palette.ground;
	picture->ink = palette.ink[TONE_NORMAL];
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

/*
 * Bars, icons and boxes have to meet their neighbours, and at scale 1 dots are sharper than a font.
 */
static bool is_for_a_font(const struct panel_spec *spec, const struct cell *cell)
{
	return spec->has_colours && spec->pixels.scale > 1 && !cell->drawn &&
	       (cell->code < FIRST_BOX_DRAWING || cell->code >= FIRST_GEOMETRIC_SHAPE);
}

static void add_cells(const struct display *display, const struct picture *picture)
{
	const struct panel_spec *spec = &display->config->spec;
	const struct pixel_glass *glass = &spec->pixels;
	int width = spec->cell_width * glass->scale, height = CELL_HEIGHT * glass->scale;

	for (int i = 0; i < spec->columns * spec->rows; i++) {
		const struct cell *cell = &display->cells.shown.cells[i];
		struct shape shape = { SHAPE_DOTS,
				       picture->ink,
				       { glass->left + i % spec->columns * width,
					 glass->top + i / spec->columns * height, width, height },
				       .picture = picture->tiles[i].picture };

		if (shape.picture && !(is_for_a_font(spec, cell) &&
				       typeface_draw_cell(display->typeface, cell->code,
							  shape.colour, shape.box, picture->image)))
			image_add(picture->image, &shape);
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
	if (picture->is_typeset && spec->has_colours)
		view_paint(display->view, picture->image);
	else
		add_cells(display, picture);
	if (picture->outline)
		add_outline(picture, glass->inside);
}

/* Each figure has been paced already, so no cell has an owner that could be held back. */
void display_paint_dots(const struct display *display, struct frame *frame)
{
	struct image *image = image_new(frame->columns * frame->cell_width,
					frame->rows * CELL_HEIGHT, BLACK, FULL_BRIGHTNESS);
	uint32_t pixels[MAX_COLUMNS * CHAR_BIT * CELL_HEIGHT];
	int width = frame->columns * frame->cell_width;

	view_paint(display->view, image);
	for (int i = 0; i < frame->columns * frame->rows; i++) {
		const uint32_t *corner =
			pixels + (ptrdiff_t)(i % frame->columns) * frame->cell_width;
		struct cell *cell = &frame->cells[i];

		if (corner == pixels)
			image_render(image,
				     (struct rectangle){ 0, i / frame->columns * CELL_HEIGHT, width,
							 CELL_HEIGHT },
				     pixels);
		*cell = (struct cell){ .code = cell->code, .role = ROLE_BITMAP, .drawn = true };
		frame->owners[i] = 0;
		for (int y = 0; y < CELL_HEIGHT; y++) {
			unsigned row = 0;

			for (int x = 0; x < frame->cell_width; x++)
				row = row << 1 | (corner[y * width + x] >> 7 & 1);
			cell->picture |= dots_in_row(row, y);
		}
	}
	image_unref(image);
}
