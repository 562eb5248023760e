/*
 * The bitmap widget: a picture that is positioned in dots. It replaces the dots in its rectangle,
 * and leaves the rest of a partly covered cell as it is.
 */
#include "proto/hex.h"
#include "widgets/types.h"

struct bitmap {
	struct drawable drawable;
	int x, y, width, height;
	uint8_t bytes[];
};

struct drawable *bitmap_new(int x, int y, int width, int height, const char *hex)
{
	size_t size = hex_row_bytes(width) * (size_t)height;
	struct bitmap *bitmap = drawable_new(&bitmap_widget, sizeof(*bitmap) + size);

	bitmap->x = x;
	bitmap->y = y;
	bitmap->width = width;
	bitmap->height = height;
	hex_decode(hex, size, bitmap->bytes);
	return &bitmap->drawable;
}

static struct drawable *parse(struct widget_input *input)
{
	int coords[4];

	if (!widget_input_coords(input, coords, COUNT(coords)))
		return NULL;
	if (!hex_is_picture(input->word[4], coords[2], coords[3]))
		return widget_input_fail(input,
					 "Invalid bitmap: give `height` rows of hex digits, each "
					 "row padded to whole bytes");
	return bitmap_new(coords[0], coords[1], coords[2], coords[3], input->word[4]);
}

/*
 * Returns a cell's picture with the bitmap drawn over it. (left, top) is the cell's top left dot in
 * the bitmap's coordinates, and may be negative.
 */
static dots overlay(const struct bitmap *bitmap, dots picture, int cell_width, int left, int top)
{
	for (int y = max_int(top, 0); y < min_int(top + CELL_HEIGHT, bitmap->height); y++) {
		const uint8_t *row = bitmap->bytes + hex_row_bytes(bitmap->width) * (size_t)y;

		for (int x = max_int(left, 0); x < min_int(left + cell_width, bitmap->width); x++) {
			dots dot = dots_in_row(1U << (cell_width - 1 - (x - left)), y - top);

			if (row[x / 8] & (0x80 >> (x % 8)))
				picture |= dot;
			else
				picture &= ~dot;
		}
	}
	return picture;
}

static void draw(const struct drawable *drawable, const struct area *area, int position,
		 struct frame *frame)
{
	const struct bitmap *bitmap = (const void *)drawable;
	int width = frame->cell_width;
	int last_column = min_int((bitmap->x + bitmap->width - 1) / width, frame->columns - 1);
	int last_row = min_int((bitmap->y + bitmap->height - 1) / CELL_HEIGHT, frame->rows - 1);

	if (!bitmap->width || !bitmap->height)
		return;
	for (int row = bitmap->y / CELL_HEIGHT; row <= last_row; row++) {
		for (int column = bitmap->x / width; column <= last_column; column++) {
			dots background =
				frame_cell_dots(frame, frame_cell(frame, column + 1, row + 1));
			dots picture =
				overlay(bitmap, background, width, column * width - bitmap->x,
					row * CELL_HEIGHT - bitmap->y);

			if (picture != background)
				frame_put_dots(frame, column + 1, row + 1, picture, ROLE_BITMAP);
		}
	}
}

const struct widget_type bitmap_widget = {
	.name = "bitmap",
	.min_words = 5,
	.max_words = 5,
	.parse = parse,
	.draw = draw,
};
