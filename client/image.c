/* lcdctl image: shows a PNG as a message, in colour or else dithered. */
#include "client/photo.h"
#include "client/snapshot.h"
#include "preview/dither.h"

#include <png.h>
#include <stdlib.h>

#define MAX_PIXELS 100000000

struct pixel {
	uint8_t level; /* its brightness at first, and after convert_to_ink() its amount of ink */
	uint8_t alpha;
};

struct grey_image {
	int width, height;
	struct pixel *pixels;
};

static enum outcome report_unreadable(const char *path, const png_image *image)
{
	return report_error(USAGE_ERROR, "cannot read %s as a PNG: %s", path,
			    image->message[0] ? image->message : "it is too large; scale it down");
}

/* Returns the pixels for the caller to free(). Prints an error and returns NULL on failure. */
static void *read_pixels(const char *path, png_image *image, png_uint_32 format)
{
	void *pixels = NULL;

	image->format = format;
	image->flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
	if ((uint64_t)image->width * image->height <= MAX_PIXELS)
		pixels = calloc((size_t)image->width * image->height, PNG_IMAGE_PIXEL_SIZE(format));
	if (pixels && png_image_finish_read(image, NULL, pixels, 0, NULL))
		return pixels;
	report_unreadable(path, image);
	free(pixels);
	return NULL;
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
		int ink = has_light_ink ? pixel->level : FULL_INK - pixel->level;

		pixel->level = (uint8_t)(ink * pixel->alpha / FULL_INK);
		is_visible |= pixel->level > FAINT_INK;
		has_clear_parts |= !pixel->alpha;
	}
	if (!is_visible && has_clear_parts)
		for (struct pixel *pixel = grey->pixels; pixel < end; pixel++)
			pixel->level = pixel->alpha;
}

/* The mean of the pixels that a dot covers. */
static int mean_ink(const void *context, struct extent size, int x, int y)
{
	const struct grey_image *grey = context;
	int64_t left = (int64_t)x * grey->width / size.width,
		right = (x + 1LL) * grey->width / size.width;
	int64_t top = (int64_t)y * grey->height / size.height,
		bottom = (y + 1LL) * grey->height / size.height;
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

static enum outcome show_image(struct link *link, const struct invocation *invocation,
			       const char *prefix, const char *hex)
{
	char line[DITHERED_SIZE + 2048];
	size_t length = format_command(invocation, "show", line, sizeof(line));

	snprintf(line + length, sizeof(line) - length, " -image %s%s", prefix, hex);
	return link_request(link, line, NULL);
}

static enum outcome show_dithered(struct link *link, const struct invocation *invocation,
				  struct grey_image *grey)
{
	char prefix[32], hex[DITHERED_SIZE];
	struct preview preview;
	enum outcome outcome = snapshot_fetch(link, invocation, &preview);

	if (outcome)
		return outcome;
	struct extent room = dither_room((struct extent){ preview.columns, preview.rows },
					 preview.cell_width, preview.graphic);
	struct extent size = extent_fit((struct extent){ grey->width, grey->height }, room);

	convert_to_ink(grey, appearance_has_light_ink(&preview.appearance));
	dither(mean_ink, grey, size, invocation->option[OPTION_INVERT], hex);
	snprintf(prefix, sizeof(prefix), "%dx%d:", size.width, size.height);
	return show_image(link, invocation, prefix, hex);
}

static enum outcome show_png(struct link *link, const struct invocation *invocation,
			     png_image *image)
{
	struct extent source = { (int)image->width, (int)image->height }, size;
	enum outcome outcome = photo_begin(link, invocation, source, &size);

	if (outcome)
		return outcome;
	void *pixels = read_pixels(invocation->argument[0], image,
				   size.width ? PNG_FORMAT_RGBA : PNG_FORMAT_GA);

	if (!pixels)
		return USAGE_ERROR;
	if (size.width) {
		outcome = photo_send(link, invocation, pixels, source, size);
		if (!outcome)
			outcome = show_image(link, invocation, "photo", "");
	} else {
		outcome =
			show_dithered(link, invocation,
				      &(struct grey_image){ source.width, source.height, pixels });
	}
	free(pixels);
	return outcome;
}

enum outcome run_image(const struct invocation *invocation)
{
	png_image image = { .version = PNG_IMAGE_VERSION };
	struct link link;

	if (!png_image_begin_read_from_file(&image, invocation->argument[0]))
		return report_unreadable(invocation->argument[0], &image);
	enum outcome outcome = link_open(&link, invocation, false);

	if (!outcome)
		outcome = show_png(&link, invocation, &image);
	link_close(&link);
	png_image_free(&image);
	return outcome;
}
