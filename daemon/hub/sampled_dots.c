#include "hub/sampled_dots.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define THRESHOLD_PERCENT 40

/*
 * On glass up to this width, strokes are so thin that one line of pixels for each dot misses some.
 */
#define SMALL_WIDTH 480

/* Adds to each dot's sum how much the pixels of one line differ from the background, on average. */
static void add_line(const uint32_t *pixels, int width, uint32_t background, int *sums, int count)
{
	for (int dot = 0; dot < count; dot++) {
		int first = dot * width / count,
		    end = max_int(first + 1, (dot + 1) * width / count);
		int sum = 0;

		for (int x = first; x < end; x++)
			sum += pixels[x] == background ? 0 : colour_distance(pixels[x], background);
		sums[dot] += sum / (end - first);
	}
}

static void set_dot(struct preview *preview, int x, int y)
{
	preview->dots[y / CELL_HEIGHT * preview->columns + x / preview->cell_width] |= dots_in_row(
		1U << (preview->cell_width - 1 - x % preview->cell_width), y % CELL_HEIGHT);
}

void preview_sample_dots(struct preview *preview, const struct image *image, struct rectangle area)
{
	int across = preview->columns * preview->cell_width, down = preview->rows * CELL_HEIGHT;
	int lines = area.width > SMALL_WIDTH ? 1 : 2;
	uint32_t background = image_background(image);
	int threshold = lines * colour_distance(preview->appearance.ink, background) *
			THRESHOLD_PERCENT / 100;
	uint32_t *pixels = must(malloc((size_t)area.width * sizeof(*pixels)));
	struct image *undimmed =
		image_new(area.x + area.width, area.y + area.height, background, FULL_BRIGHTNESS);

	image_add_part(undimmed, image, 0, area);
	memset(preview->dots, 0, sizeof(preview->dots));
	for (int y = 0; y < down; y++) {
		int sums[MAX_COLUMNS * CHAR_BIT] = { 0 };

		for (int line = y * lines; line < (y + 1) * lines; line++) {
			int top = area.y + (2 * line + 1) * area.height / (2 * lines * down);

			image_render(undimmed, (struct rectangle){ area.x, top, area.width, 1 },
				     pixels);
			add_line(pixels, area.width, background, sums, across);
		}
		for (int x = 0; x < across; x++)
			if (sums[x] > threshold)
				set_dot(preview, x, y);
	}
	image_unref(undimmed);
	free(pixels);
}
