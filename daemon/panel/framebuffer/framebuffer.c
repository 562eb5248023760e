/* Draws the tiles that have changed into an image, and sends the pixels in which that differs. */
#include "panel/framebuffer/framebuffer.h"

#include "panel/framebuffer/pixel_image.h"
#include "panel/framebuffer/smoothing.h"

#include <string.h>

#define ROWS_IN_A_HEAL_STEP 256
#define MAX_CELL_WIDTH 8
#define BRIGHT_RED 0xff2828 /* for letters, which are thinner than an alert's ground */

struct framebuffer {
	struct controller controller;
	struct pixel_image image;
	struct smoothing smoothing;
	int scale, left, top;				  /* where the cells start, in pixels */
	uint32_t palettes[TONE_COUNT][FULL_COVERAGE + 1]; /* from the background to the ink */
	bool is_drawn;					  /* the image has `picture` */
	struct picture picture;
};

static void start(struct controller *controller, bool first)
{
	struct framebuffer *fb = (struct framebuffer *)controller;
	const struct panel_spec *spec = controller->spec;
	struct pixel_image *image = &fb->image;
	int width = spec->columns * spec->cell_width, height = spec->rows * CELL_HEIGHT;

	bus_prepare(controller->bus);
	pixel_image_init(image, controller->bus->format, spec->rotation);
	/* The simulator has only one pixel for each dot. */
	fb->scale = min_int(framebuffer_settings(spec)->scale, image->width / width);
	fb->smoothing.scale = fb->scale;
	fb->left = (image->width - width * fb->scale) / 2;
	fb->top = (image->height - height * fb->scale) / 2;
	fb->is_drawn = false;
}

/* Returns whether it has changed. Glass with two colours has no shades, and is not dimmed. */
static bool make_palette(struct framebuffer *fb, const struct picture *picture, enum tone tone)
{
	const uint32_t inks[TONE_COUNT] = { picture->ink, AMBER, BRIGHT_RED };
	bool has_shades = !framebuffer_settings(fb->controller.spec)->has_two_colours;
	struct appearance look = { .lit = picture->lit,
				   .unlit = picture->unlit,
				   .ink = picture->asleep ? picture->ink : inks[tone] };
	bool has_changed = false;

	for (int level = 0; level <= FULL_COVERAGE; level++) {
		int percent = 100 * level / FULL_COVERAGE;
		uint32_t colour =
			has_shades
				? appearance_shade(&look, picture->backlight, look.ink, percent)
				: appearance_shade(&look, true, look.ink, percent > 50 ? 100 : 0);
		uint32_t value = pixel_image_encode(&fb->image, colour);

		has_changed |= value != fb->palettes[tone][level];
		fb->palettes[tone][level] = value;
	}
	return has_changed;
}

static void fill(struct framebuffer *fb, int left, int top, int width, int height, uint8_t level)
{
	uint8_t levels[256];

	memset(levels, level, sizeof(levels));
	for (int y = top; y < top + height; y++)
		for (int x = left; x < left + width; x += COUNT(levels))
			pixel_image_put(&fb->image, x, y, levels,
					min_int(COUNT(levels), left + width - x),
					fb->palettes[TONE_NORMAL]);
}

static void draw_outline(struct framebuffer *fb)
{
	int width = fb->image.width, height = fb->image.height;

	fill(fb, 0, 0, width, 1, FULL_COVERAGE);
	fill(fb, 0, height - 1, width, 1, FULL_COVERAGE);
	fill(fb, 0, 0, 1, height, FULL_COVERAGE);
	fill(fb, width - 1, 0, 1, height, FULL_COVERAGE);
}

/* Outside the picture, there are no dots. */
static dots dots_at(const struct panel_spec *spec, const struct picture *picture, int column,
		    int row)
{
	if (column < 0 || column >= spec->columns || row < 0 || row >= spec->rows)
		return 0;
	return picture->tiles[row * spec->columns + column].picture;
}

static bool joins_neighbours(const struct tile *tile)
{
	return tile->rom >= SHAPE_THICK_LETTERS;
}

/* A tile's dots, with a border of one dot from its neighbours if its letters go on into them. */
struct surroundings {
	uint16_t rows[CELL_HEIGHT + 2];
};

static struct surroundings surroundings_of(const struct panel_spec *spec,
					   const struct picture *picture, int column, int row)
{
	const struct tile *tile = &picture->tiles[row * spec->columns + column];
	struct surroundings around = { 0 };

	for (int y = 0; y < CELL_HEIGHT; y++)
		around.rows[y + 1] = (uint16_t)(dots_row(tile->picture, y) << 1);
	for (int y = -1; y <= CELL_HEIGHT && joins_neighbours(tile); y++) {
		int from = row + (y + CELL_HEIGHT) / CELL_HEIGHT - 1;
		unsigned bits = 0;

		for (int dx = -1; dx <= 1; dx++)
			bits = bits << spec->cell_width |
			       dots_row(dots_at(spec, picture, column + dx, from),
					(y + CELL_HEIGHT) % CELL_HEIGHT);
		around.rows[y + 1] = (uint16_t)(bits >> (spec->cell_width - 1) &
						((1U << (spec->cell_width + 2)) - 1));
	}
	return around;
}

/* A dot whose neighbours are all like it is a plain square. */
static const uint8_t *mask_for(struct framebuffer *fb, int shape, unsigned neighbourhood)
{
	if (shape == SHAPE_UNKNOWN || fb->scale == 1)
		neighbourhood = neighbourhood & NEIGHBOUR(0, 0) ? ALL_NEIGHBOURS : 0;
	if (shape == SHAPE_THIN_INVERTED_LETTERS)
		neighbourhood ^= ALL_NEIGHBOURS;
	return smoothing_mask(&fb->smoothing,
			      shape == SHAPE_THICK_LETTERS ? WEIGHT_THICK : WEIGHT_THIN,
			      neighbourhood);
}

static void draw_tile(struct framebuffer *fb, const struct picture *picture, int column, int row)
{
	const struct panel_spec *spec = fb->controller.spec;
	struct surroundings around = surroundings_of(spec, picture, column, row);
	const struct tile *tile = &picture->tiles[row * spec->columns + column];
	int shape = tile->rom;
	int width = spec->cell_width, scale = fb->scale;
	int left = fb->left + column * width * scale, top = fb->top + row * CELL_HEIGHT * scale;
	uint8_t levels[MAX_CELL_WIDTH * MAX_SCALE];
	const uint8_t *masks[MAX_CELL_WIDTH];
	uint32_t palette[FULL_COVERAGE + 1];

	for (int level = 0; level <= FULL_COVERAGE; level++)
		palette[level] = fb->palettes[tile->tone][shape == SHAPE_THIN_INVERTED_LETTERS
								  ? FULL_COVERAGE - level
								  : level];
	for (int y = 0; y < CELL_HEIGHT; y++) {
		const uint16_t *rows = around.rows + y;

		for (int x = 0, bit = width - 1; x < width; x++, bit--)
			masks[x] = mask_for(fb, shape,
					    (rows[0] >> bit & 7U) | (rows[1] >> bit & 7U) << 3 |
						    (rows[2] >> bit & 7U) << 6);
		for (int line = 0; line < scale; line++) {
			for (int x = 0, at = 0; x < width; x++)
				for (int i = 0; i < scale; i++)
					levels[at++] = masks[x][line * scale + i];
			pixel_image_put(&fb->image, left, top + y * scale + line, levels,
					width * scale, palette);
		}
	}
}

static bool tile_needs_drawing(const struct framebuffer *fb, const struct picture *picture,
			       int column, int row)
{
	const struct panel_spec *spec = fb->controller.spec;
	int i = row * spec->columns + column;
	const struct tile *tile = &picture->tiles[i], *old = &fb->picture.tiles[i];

	if (!fb->is_drawn || tile->rom != old->rom || tile->picture != old->picture ||
	    tile->tone != old->tone)
		return true;
	if (!joins_neighbours(tile))
		return false;
	struct surroundings around = surroundings_of(spec, picture, column, row);
	struct surroundings before = surroundings_of(spec, &fb->picture, column, row);

	return memcmp(&around, &before, sizeof(around)) != 0;
}

static void draw_changed_tiles(struct framebuffer *fb, const struct picture *picture)
{
	const struct panel_spec *spec = fb->controller.spec;

	for (int row = 0; row < spec->rows; row++)
		for (int column = 0; column < spec->columns; column++)
			if (tile_needs_drawing(fb, picture, column, row))
				draw_tile(fb, picture, column, row);
}

/* A sleeping picture is black as well, for drivers that cannot blank. */
static void paint(struct controller *controller, const struct picture *picture)
{
	struct framebuffer *fb = (struct framebuffer *)controller;
	bool has_just_started = !fb->is_drawn;
	bool switches = has_just_started || picture->asleep != fb->picture.asleep;

	for (enum tone tone = 0; tone < TONE_COUNT; tone++)
		if (make_palette(fb, picture, tone))
			fb->is_drawn = false;
	if (picture->outline != fb->picture.outline)
		fb->is_drawn = false;
	if (!fb->is_drawn)
		fill(fb, 0, 0, fb->image.width, fb->image.height, 0);
	draw_changed_tiles(fb, picture);
	if (picture->outline)
		draw_outline(fb);
	picture_copy(&fb->picture, picture, controller->spec);
	fb->is_drawn = true;
	/*
	 * A DRM device may lose its picture as it is switched on, and still read back what was
	 * written before. So it is switched on first, and then gets every pixel. The kernel's
	 * backlight ignores a blank unless an unblank came first, so a dark start needs one too.
	 */
	if (switches) {
		if (!picture->asleep || has_just_started)
			bus_set_blank(controller->bus, false);
		pixel_image_forget_sent(&fb->image);
	}
	controller->writes += pixel_image_send(&fb->image, controller->bus);
	if (switches && picture->asleep)
		bus_set_blank(controller->bus, true);
}

/*
 * Whoever has drawn over the picture may have switched the device too. It is not switched without
 * that sign, because DRM then sends the whole frame, which makes e-paper flash.
 */
static bool heal(struct controller *controller, int step)
{
	struct framebuffer *fb = (struct framebuffer *)controller;

	if (!step)
		bus_prepare(controller->bus);
	if (pixel_image_read_back(&fb->image, controller->bus, step * ROWS_IN_A_HEAL_STEP,
				  ROWS_IN_A_HEAL_STEP))
		bus_set_blank(controller->bus, fb->picture.asleep);
	controller->writes += pixel_image_send(&fb->image, controller->bus);
	return (step + 1) * ROWS_IN_A_HEAL_STEP < fb->image.format.height;
}

static void release(struct controller *controller)
{
	pixel_image_clear(&((struct framebuffer *)controller)->image);
	smoothing_clear(&((struct framebuffer *)controller)->smoothing);
}

const struct controller_ops framebuffer_ops = {
	.size = sizeof(struct framebuffer),
	.start = start,
	.paint = paint,
	.heal = heal,
	.release = release,
};
