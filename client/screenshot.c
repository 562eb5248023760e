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

static int to_pixels(const struct sheet *sheet, const struct look *look, int length)
{
	return (length * sheet->pitch + look->pitch_x / 2) / look->pitch_x;
}

/* Each distance is rounded once, so that all dots come out the same size. */
static int place(const struct sheet *sheet, const struct look *look, int dot, int dots_per_cell,
		 int pitch, int gap)
{
	return BEZEL + MARGIN + dot * to_pixels(sheet, look, pitch) +
	       dot / dots_per_cell * to_pixels(sheet, look, gap);
}

static bool paint(struct sheet *sheet, const struct glass *glass)
{
	const struct look *look = glass->look;
	int across = glass->columns * glass->cell_width, down = glass->rows * CELL_HEIGHT;
	int dot_width = sheet->pitch - !glass->graphic,
	    dot_height = to_pixels(sheet, look, look->pitch_y) - !glass->graphic;
	int width = place(sheet, look, across - 1, glass->cell_width, look->pitch_x, look->gap_x) +
		    dot_width + MARGIN + BEZEL;
	int height = place(sheet, look, down - 1, CELL_HEIGHT, look->pitch_y, look->gap_y) +
		     dot_height + MARGIN + BEZEL;

	sheet->width = width;
	sheet->height = height;
	sheet->pixels = malloc(3 * (size_t)width * (size_t)height);
	if (!sheet->pixels)
		return false;
	fill(sheet, 0, 0, width, height, BEZEL_COLOUR);
	fill(sheet, BEZEL, BEZEL, width - 2 * BEZEL, height - 2 * BEZEL, glass_paper(glass));
	for (int y = 0; y < down; y++)
		for (int x = 0; x < across; x++)
			fill(sheet,
			     place(sheet, look, x, glass->cell_width, look->pitch_x, look->gap_x),
			     place(sheet, look, y, CELL_HEIGHT, look->pitch_y, look->gap_y),
			     dot_width, dot_height,
			     glass_dot_colour(glass, glass_dot(glass, x, y)));
	return true;
}

enum outcome run_screenshot(const struct call *call)
{
	const char *path = call->argument[0];
	struct glass glass;
	enum outcome outcome = snapshot_fetch(call, &glass);

	if (outcome)
		return outcome;
	struct sheet sheet = { .pitch = glass.graphic ? 3 : glass.columns > 20 ? 5 : 6 };

	if (!paint(&sheet, &glass))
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
