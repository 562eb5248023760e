/* lcdctl screenshot: saves a PNG of a panel's own pixels, or of its dots as its module has them. */
#include "client/snapshot.h"
#include "preview/portrait.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

static enum outcome save_portrait(const struct preview *preview, const char *path)
{
	struct extent size = portrait_size(preview);
	size_t row_size = 3 * (size_t)size.width;
	uint8_t *bytes = malloc(row_size * (size_t)size.height);
	uint32_t *row = malloc((size_t)size.width * sizeof(*row));
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = (png_uint_32)size.width,
			    .height = (png_uint_32)size.height,
			    .format = PNG_FORMAT_RGB };
	enum outcome outcome = bytes && row ? DONE : report_error(USAGE_ERROR, "out of memory");

	for (int y = 0; bytes && row && y < size.height; y++) {
		portrait_row(preview, y, row);
		colours_to_bytes(row, size.width, bytes + row_size * (size_t)y);
	}
	if (!outcome && !png_image_write_to_file(&image, path, 0, bytes, 0, NULL))
		outcome = report_error(USAGE_ERROR, "cannot write %s: %s", path, image.message);
	free(row);
	free(bytes);
	return outcome;
}

static enum outcome save_file(const uint8_t *bytes, size_t size, const char *path)
{
	FILE *file = fopen(path, "we");
	bool is_written = file && fwrite(bytes, 1, size, file) == size;

	if (!file || fclose(file) || !is_written)
		return report_error(USAGE_ERROR, "cannot write %s: %s", path, strerror(errno));
	return DONE;
}

static enum outcome save_pixels(struct link *link, const struct invocation *invocation)
{
	char line[DISPLAY_COMMAND_SIZE], *reply;
	size_t size;

	format_display_command(invocation, "screenshot", line);
	enum outcome outcome = link_request(link, line, &reply);

	if (outcome)
		return outcome;
	uint8_t *png = screenshot_parse(reply, &size);

	outcome = png ? save_file(png, size, invocation->argument[0]) : UNREACHABLE;
	free(png);
	return outcome;
}

enum outcome run_screenshot(const struct invocation *invocation)
{
	struct preview preview;
	struct link link;
	enum outcome outcome = link_open(&link, invocation, false);

	if (!outcome)
		outcome = snapshot_fetch(&link, invocation, &preview);
	if (!outcome)
		outcome = preview.glass.width ? save_pixels(&link, invocation)
					      : save_portrait(&preview, invocation->argument[0]);
	link_close(&link);
	return outcome;
}
