/* lcdctl screenshot: saves a PNG of the panel, in the proportions and colours of its module. */
#include "client/snapshot.h"

#include <png.h>
#include <stdlib.h>

#define BEZEL_COLOUR 0x15181a
#define BEZEL 14  /* in pixels */
#define MARGIN 20 /* in pixels */

struct canvas {
	int width, height;
	uint8_t *pixels;
	int pitch; /* the horizontal distance from one dot to the next, in pixels */
};

static void fill_rectangle(struct canvas *canvas, int left, int top, int width, int height,
			   uint32_t colour)
{
	for (int y = top; y < top + height; y++) {
		uint8_t *pixel =
			canvas->pixels + 3 * ((size_t)y * (size_t)canvas->width + (size_t)left);

		for (int i = 0; i < 3 * width; i++)
			pixel[i] = (uint8_t)(colour >> (16 - 8 * (i % 3)));
	}
}

static int to_pixels(const struct canvas *canvas, const struct appearance *appearance, int length)
{
	return (length * canvas->pitch + appearance->pitch_x / 2) / appearance->pitch_x;
}

/*
 * Returns the pixel at which a dot starts, along one axis. The pitch and the gap are rounded to
 * pixels before they are multiplied, so that the dots are evenly sized and spaced.
 */
static int dot_position(const struct canvas *canvas, const struct appearance *appearance, int dot,
			int dots_per_cell, int pitch, int gap)
{
	return BEZEL + MARGIN + dot * to_pixels(canvas, appearance, pitch) +
	       dot / dots_per_cell * to_pixels(canvas, appearance, gap);
}

static int dot_top(const struct canvas *canvas, const struct preview *preview, int y)
{
	const struct appearance *appearance = &preview->appearance;
	bool is_below_gap = preview->gap_row && y >= preview->gap_row * CELL_HEIGHT;

	return dot_position(canvas, appearance, y, CELL_HEIGHT, appearance->pitch_y,
			    appearance->gap_y) +
	       is_below_gap * GAP_DOTS * to_pixels(canvas, appearance, appearance->pitch_y);
}

/* Allocates canvas->pixels, which the caller frees. Returns false if memory runs out. */
static bool paint(struct canvas *canvas, const struct preview *preview)
{
	const struct appearance *appearance = &preview->appearance;
	int dot_columns = preview->columns * preview->cell_width,
	    dot_rows = preview->rows * CELL_HEIGHT;
	int dot_gap = preview->graphic ? to_pixels(canvas, appearance,
						   appearance->pitch_x - appearance->dot_width)
				       : 1;
	int dot_width = canvas->pitch - dot_gap;
	int dot_height = to_pixels(canvas, appearance, appearance->pitch_y) - dot_gap;
	int width = dot_position(canvas, appearance, dot_columns - 1, preview->cell_width,
				 appearance->pitch_x, appearance->gap_x) +
		    dot_width + MARGIN + BEZEL;
	int height = dot_top(canvas, preview, dot_rows - 1) + dot_height + MARGIN + BEZEL;

	canvas->width = width;
	canvas->height = height;
	canvas->pixels = malloc(3 * (size_t)width * (size_t)height);
	if (!canvas->pixels)
		return false;
	fill_rectangle(canvas, 0, 0, width, height, BEZEL_COLOUR);
	fill_rectangle(canvas, BEZEL, BEZEL, width - 2 * BEZEL, height - 2 * BEZEL,
		       preview_background(preview));
	for (int y = 0; y < dot_rows; y++)
		for (int x = 0; x < dot_columns; x++)
			fill_rectangle(canvas,
				       dot_position(canvas, appearance, x, preview->cell_width,
						    appearance->pitch_x, appearance->gap_x),
				       dot_top(canvas, preview, y), dot_width, dot_height,
				       preview_dot_colour(preview, y, preview_dot(preview, x, y)));
	return true;
}

static int choose_pitch(const struct preview *preview)
{
	if (preview->graphic)
		return preview->columns * preview->cell_width > 128 ? 3 : 5;
	return preview->columns > 20 ? 5 : 6;
}

enum outcome run_screenshot(const struct invocation *invocation)
{
	const char *path = invocation->argument[0];
	struct preview preview;
	enum outcome outcome = snapshot_fetch(invocation, &preview);

	if (outcome)
		return outcome;
	struct canvas canvas = { .pitch = choose_pitch(&preview) };

	if (!paint(&canvas, &preview))
		return report_error(USAGE_ERROR, "out of memory");
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = (png_uint_32)canvas.width,
			    .height = (png_uint_32)canvas.height,
			    .format = PNG_FORMAT_RGB };

	if (!png_image_write_to_file(&image, path, 0, canvas.pixels, 0, NULL))
		outcome = report_error(USAGE_ERROR, "cannot write %s: %s", path, image.message);
	free(canvas.pixels);
	return outcome;
}
