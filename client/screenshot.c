/* screenshot: the panel in its module's proportions and colours. */
#include "client/snapshot.h"

#include <png.h>
#include <stdlib.h>

#define BEZEL_COLOUR 0x15181a
#define BEZEL 14 /* in pixels, as are these */
#define MARGIN 20

struct sheet {
	int width, height;
	uint8_t *pixels;
	int pitch; /* of the dots, across */
};

static void fill(struct sheet *sheet, int left, int top, int width, int height, uint32_t colour)
{
	for (int y = top; y < top + height; y++) {
		uint8_t *pixel =
			sheet->pixels + 3 * ((size_t)y * (size_t)sheet->width + (size_t)left);

		for (int i = 0; i < 3 * width; i++)
			pixel[i] = (uint8_t)(colour >> (16 - 8 * (i % 3)));
	}
}

static int to_pixels(const struct sheet *sheet, const struct appearance *appearance, int length)
{
	return (length * sheet->pitch + appearance->pitch_x / 2) / appearance->pitch_x;
}

/* Each distance is rounded once, so that all dots come out the same size. */
static int place(const struct sheet *sheet, const struct appearance *appearance, int dot,
		 int dots_per_cell, int pitch, int gap)
{
	return BEZEL + MARGIN + dot * to_pixels(sheet, appearance, pitch) +
	       dot / dots_per_cell * to_pixels(sheet, appearance, gap);
}

static bool paint(struct sheet *sheet, const struct preview *preview)
{
	const struct appearance *appearance = &preview->appearance;
	int across = preview->columns * preview->cell_width, down = preview->rows * CELL_HEIGHT;
	int dot_width = sheet->pitch - !preview->graphic,
	    dot_height = to_pixels(sheet, appearance, appearance->pitch_y) - !preview->graphic;
	int width = place(sheet, appearance, across - 1, preview->cell_width, appearance->pitch_x,
			  appearance->gap_x) +
		    dot_width + MARGIN + BEZEL;
	int height = place(sheet, appearance, down - 1, CELL_HEIGHT, appearance->pitch_y,
			   appearance->gap_y) +
		     dot_height + MARGIN + BEZEL;

	sheet->width = width;
	sheet->height = height;
	sheet->pixels = malloc(3 * (size_t)width * (size_t)height);
	if (!sheet->pixels)
		return false;
	fill(sheet, 0, 0, width, height, BEZEL_COLOUR);
	fill(sheet, BEZEL, BEZEL, width - 2 * BEZEL, height - 2 * BEZEL, preview_paper(preview));
	for (int y = 0; y < down; y++)
		for (int x = 0; x < across; x++)
			fill(sheet,
			     place(sheet, appearance, x, preview->cell_width, appearance->pitch_x,
				   appearance->gap_x),
			     place(sheet, appearance, y, CELL_HEIGHT, appearance->pitch_y,
				   appearance->gap_y),
			     dot_width, dot_height,
			     preview_dot_colour(preview, preview_dot(preview, x, y)));
	return true;
}

enum outcome run_screenshot(const struct call *call)
{
	const char *path = call->argument[0];
	struct preview preview;
	enum outcome outcome = snapshot_fetch(call, &preview);

	if (outcome)
		return outcome;
	struct sheet sheet = { .pitch = preview.graphic ? 3 : preview.columns > 20 ? 5 : 6 };

	if (!paint(&sheet, &preview))
		return complain(MISUSED, "out of memory");
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = (png_uint_32)sheet.width,
			    .height = (png_uint_32)sheet.height,
			    .format = PNG_FORMAT_RGB };

	if (!png_image_write_to_file(&image, path, 0, sheet.pixels, 0, NULL))
		outcome = complain(MISUSED, "cannot write %s: %s", path, image.message);
	free(sheet.pixels);
	return outcome;
}
