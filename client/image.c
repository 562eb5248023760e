/* lcdctl image: scales and dithers a PNG to fit the panel, and shows it as a message. */
#include "client/link.h"
#include "client/snapshot.h"
#include "proto/hex.h"

#include <assert.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#define MAX_PIXELS 100000000
#define MAX_DOTS_ACROSS (8 * MAX_COLUMNS)
#define FULL 255
#define FAINT (FULL / 4)

struct pixel {
	uint8_t level; /* its brightness at first, and after convert_to_ink() its amount of ink */
	uint8_t alpha;
};

struct grey_image {
	int width, height;
	struct pixel *pixels;
};

struct bitmap {
	int width, height;
	uint8_t bytes[MAX_COLUMNS * MAX_ROWS * CELL_HEIGHT];
};

/* The caller frees grey->pixels, even after a failure. */
static enum outcome load_png(const char *path, struct grey_image *grey)
{
	png_image image = { .version = PNG_IMAGE_VERSION };

	if (png_image_begin_read_from_file(&image, path)) {
		image.format = PNG_FORMAT_GA;
		image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
		*grey = (struct grey_image){ (int)image.width, (int)image.height, NULL };
		if ((uint64_t)image.width * image.height <= MAX_PIXELS)
			grey->pixels =
				calloc((size_t)image.width * image.height, sizeof(struct pixel));
		if (grey->pixels && png_image_finish_read(&image, NULL, grey->pixels, 0, NULL))
			return DONE;
	}
	png_image_free(&image);
	report_error(USAGE_ERROR, "cannot read %s as a PNG: %s", path,
		     image.message[0] ? image.message : "it is too large; scale it down");
	return USAGE_ERROR;
}

/*
 * Light stays light, so a dot stands for a light pixel where the ink is lighter than the
 * background, and otherwise for a dark one. Transparent parts get no ink. An icon on a transparent
 * ground that would vanish, because it has the background's colour, is drawn as a silhouette.
 */
static void convert_to_ink(struct grey_image *grey, bool has_light_ink)
{
	struct pixel *end = grey->pixels + (size_t)grey->width * (size_t)grey->height;
	bool is_visible = false, has_clear_parts = false;

	for (struct pixel *pixel = grey->pixels; pixel < end; pixel++) {
		int ink = has_light_ink ? pixel->level : FULL - pixel->level;

		pixel->level = (uint8_t)(ink * pixel->alpha / FULL);
		is_visible |= pixel->level > FAINT;
		has_clear_parts |= !pixel->alpha;
	}
	if (!is_visible && has_clear_parts)
		for (struct pixel *pixel = grey->pixels; pixel < end; pixel++)
			pixel->level = pixel->alpha;
}

/*
 * Chooses the largest size that fits and keeps the image's proportions. A character module has only
 * eight user-defined glyphs, so there the image covers at most eight cells.
 */
static void choose_size(const struct preview *preview, const struct grey_image *grey,
			struct bitmap *bitmap)
{
	int rows = preview->rows, columns = preview->columns;

	if (!preview->graphic) {
		if (rows > 2)
			rows = 2;
		if (columns > 8 / rows)
			columns = 8 / rows;
	}
	int64_t width = (int64_t)columns * preview->cell_width,
		height = (int64_t)rows * CELL_HEIGHT;

	if (width * grey->height > height * grey->width)
		width = (height * grey->width + grey->height / 2) / grey->height;
	else
		height = (width * grey->height + grey->width / 2) / grey->width;
	bitmap->width = width > 0 ? (int)width : 1;
	bitmap->height = height > 0 ? (int)height : 1;
}

/* The mean of the pixels that a dot covers. */
static int mean_ink(const struct grey_image *grey, const struct bitmap *bitmap, int x, int y)
{
	int64_t left = (int64_t)x * grey->width / bitmap->width,
		right = (x + 1LL) * grey->width / bitmap->width;
	int64_t top = (int64_t)y * grey->height / bitmap->height,
		bottom = (y + 1LL) * grey->height / bitmap->height;
	int64_t sum = 0;

	if (right == left)
		right++;
	if (bottom == top)
		bottom++;
	for (int64_t row = top; row < bottom; row++)
		for (int64_t column = left; column < right; column++)
			sum += grey->pixels[row * grey->width + column].level;
	return (int)(sum / ((right - left) * (bottom - top)));
}

/*
 * Floyd-Steinberg error diffusion. Errors are stored in sixteenths. The error for column x is at
 * index x + 1, so that the first and last columns need no special case.
 */
static void dither(const struct grey_image *grey, bool inverts, struct bitmap *bitmap)
{
	int errors[2][MAX_DOTS_ACROSS + 2] = { 0 };

	assert(bitmap->width <= MAX_DOTS_ACROSS && bitmap->height <= MAX_ROWS * CELL_HEIGHT);
	for (int y = 0; y < bitmap->height; y++) {
		int *this_row = errors[y % 2], *next_row = errors[(y + 1) % 2];
		uint8_t *row = bitmap->bytes + hex_row_bytes(bitmap->width) * (size_t)y;

		memset(next_row, 0, sizeof(errors[0]));
		for (int x = 0; x < bitmap->width; x++) {
			int value = mean_ink(grey, bitmap, x, y) + this_row[x + 1] / 16;
			bool is_on = value > FULL / 2;
			int error = is_on ? value - FULL : value;

			if (is_on != inverts)
				row[x / 8] |= 0x80 >> (x % 8);
			this_row[x + 2] += 7 * error;
			next_row[x] += 3 * error;
			next_row[x + 1] += 5 * error;
			next_row[x + 2] += error;
		}
	}
}

static enum outcome send_bitmap(const struct invocation *invocation, const struct bitmap *bitmap)
{
	char line[2 * sizeof(bitmap->bytes) + 2048];
	size_t length = format_command(invocation, "show", line, sizeof(line));

	length += (size_t)sprintf(line + length, " -image %dx%d:", bitmap->width, bitmap->height);
	hex_encode(bitmap->bytes, hex_row_bytes(bitmap->width) * (size_t)bitmap->height,
		   line + length);
	return link_request_once(invocation, line);
}

enum outcome run_image(const struct invocation *invocation)
{
	struct bitmap bitmap = { 0 };
	struct grey_image grey = { 0 };
	struct preview preview;
	enum outcome outcome = load_png(invocation->argument[0], &grey);

	struct link link = { .fd = -1 };

	if (!outcome)
		outcome = link_open(&link, invocation, false);
	if (!outcome)
		outcome = snapshot_fetch(&link, invocation, &preview);
	link_close(&link);
	if (!outcome) {
		choose_size(&preview, &grey, &bitmap);
		convert_to_ink(&grey, appearance_has_light_ink(&preview.appearance));
		dither(&grey, invocation->option[OPTION_INVERT], &bitmap);
		outcome = send_bitmap(invocation, &bitmap);
	}
	free(grey.pixels);
	return outcome;
}
