#include "preview/portrait.h"

#define BEZEL_COLOUR 0x15181a
#define BEZEL 14  /* in pixels */
#define MARGIN 20 /* in pixels */

/*
 * In pixels. The pitch and the gap are rounded before they are multiplied, so that the dots are
 * evenly sized and spaced.
 */
struct dot_spacing {
	int pitch_x, pitch_y, gap_x, gap_y, dot_width, dot_height;
};

static int choose_pitch(const struct preview *preview)
{
	if (preview->graphic)
		return preview->columns * preview->cell_width > 128 ? 3 : 5;
	return preview->columns > 20 ? 5 : 6;
}

static int to_pixels(const struct preview *preview, int length)
{
	int pitch_x = preview->appearance.pitch_x;

	return (length * choose_pitch(preview) + pitch_x / 2) / pitch_x;
}

static struct dot_spacing spacing_of(const struct preview *preview)
{
	const struct appearance *appearance = &preview->appearance;
	int pitch_x = choose_pitch(preview), pitch_y = to_pixels(preview, appearance->pitch_y);
	int between_dots = preview->graphic
				   ? to_pixels(preview, appearance->pitch_x - appearance->dot_width)
				   : 1;

	return (struct dot_spacing){ pitch_x,
				     pitch_y,
				     to_pixels(preview, appearance->gap_x),
				     to_pixels(preview, appearance->gap_y),
				     pitch_x - between_dots,
				     pitch_y - between_dots };
}

static int dot_left(const struct preview *preview, const struct dot_spacing *spacing, int x)
{
	return BEZEL + MARGIN + x * spacing->pitch_x + x / preview->cell_width * spacing->gap_x;
}

static int dot_top(const struct preview *preview, const struct dot_spacing *spacing, int y)
{
	bool is_below_gap = preview->gap_row && y >= preview->gap_row * CELL_HEIGHT;

	return BEZEL + MARGIN + (y + is_below_gap * GAP_DOTS) * spacing->pitch_y +
	       y / CELL_HEIGHT * spacing->gap_y;
}

struct extent portrait_size(const struct preview *preview)
{
	struct dot_spacing spacing = spacing_of(preview);
	int left = dot_left(preview, &spacing, preview->columns * preview->cell_width - 1);
	int top = dot_top(preview, &spacing, preview->rows * CELL_HEIGHT - 1);

	return (struct extent){ left + spacing.dot_width + MARGIN + BEZEL,
				top + spacing.dot_height + MARGIN + BEZEL };
}

static void fill(uint32_t *pixels, int count, uint32_t colour)
{
	for (int i = 0; i < count; i++)
		pixels[i] = colour;
}

static void paint_dots(const struct preview *preview, const struct dot_spacing *spacing, int y,
		       uint32_t *pixels)
{
	uint32_t on = preview_dot_colour(preview, y, true),
		 off = preview_dot_colour(preview, y, false);

	for (int x = 0; x < preview->columns * preview->cell_width; x++)
		fill(pixels + dot_left(preview, spacing, x), spacing->dot_width,
		     preview_dot(preview, x, y) ? on : off);
}

void portrait_row(const struct preview *preview, int y, uint32_t *pixels)
{
	struct dot_spacing spacing = spacing_of(preview);
	struct extent size = portrait_size(preview);

	fill(pixels, size.width, BEZEL_COLOUR);
	if (y >= BEZEL && y < size.height - BEZEL)
		fill(pixels + BEZEL, size.width - 2 * BEZEL, preview_background(preview));
	for (int dot_y = 0; dot_y < preview->rows * CELL_HEIGHT; dot_y++) {
		int top = dot_top(preview, &spacing, dot_y);

		if (y >= top && y < top + spacing.dot_height)
			paint_dots(preview, &spacing, dot_y, pixels);
	}
}
