/* The num widget: big digits, three cells wide, built from seven segments. */
#include "proto/number.h"
#include "widgets/types.h"

#define COLON 10
#define DIGIT_COLUMNS 3

enum {
	TOP = 1,
	UPPER_LEFT = 2,
	UPPER_RIGHT = 4,
	MIDDLE = 8,
	LOWER_LEFT = 16,
	LOWER_RIGHT = 32,
	BOTTOM = 64
};

static const uint8_t segments[10] = {
	TOP | UPPER_LEFT | UPPER_RIGHT | LOWER_LEFT | LOWER_RIGHT | BOTTOM,
	UPPER_RIGHT | LOWER_RIGHT,
	TOP | UPPER_RIGHT | MIDDLE | LOWER_LEFT | BOTTOM,
	TOP | UPPER_RIGHT | MIDDLE | LOWER_RIGHT | BOTTOM,
	UPPER_LEFT | UPPER_RIGHT | MIDDLE | LOWER_RIGHT,
	TOP | UPPER_LEFT | MIDDLE | LOWER_RIGHT | BOTTOM,
	TOP | UPPER_LEFT | MIDDLE | LOWER_LEFT | LOWER_RIGHT | BOTTOM,
	TOP | UPPER_RIGHT | LOWER_RIGHT,
	TOP | UPPER_LEFT | UPPER_RIGHT | MIDDLE | LOWER_LEFT | LOWER_RIGHT | BOTTOM,
	TOP | UPPER_LEFT | UPPER_RIGHT | MIDDLE | LOWER_RIGHT | BOTTOM,
};

struct num {
	struct drawable drawable;
	int x, digit;
};

/*
 * The geometry of a digit. rows is in cells, and the rest in dots. The horizontal segments are
 * `stroke` thick, and the middle one starts at `middle`. The vertical segments, or stems, run from
 * `left` to `inner_left` and from `inner_right` to `right`.
 */
struct digit_shape {
	int rows, height, middle, stroke;
	int left, inner_left, inner_right, right;
	bool square; /* the horizontal segments extend across the left stem */
};

/*
 * On character modules the segments are aligned with the cells, so that all digits together need
 * only three or four glyphs. The left stem is thinner, which leaves a gap after the previous digit.
 */
static struct digit_shape shape_for(const struct frame *frame)
{
	int cell = frame->cell_width, width = DIGIT_COLUMNS * cell;

	if (frame->graphic && frame->rows >= 4) {
		int rows = frame->rows >= 12 ? frame->rows - 4 : frame->rows;
		int height = rows * CELL_HEIGHT - 4, stem = cell * 3 / 4;
		/* On a low panel, the usual thickness would nearly close the holes of an 8. */
		int stroke = min_int(2 * stem, height / 7);

		return (struct digit_shape){ .rows = rows,
					     .height = height,
					     .middle = (height - stroke) / 2,
					     .stroke = stroke,
					     .left = 1,
					     .inner_left = 1 + stem,
					     .inner_right = width - 2 - stem,
					     .right = width - 2,
					     .square = true };
	}
	int rows = frame->rows >= 4 ? 4 : 2, height = rows * CELL_HEIGHT, stroke = height / 8;

	return (struct digit_shape){ .rows = rows,
				     .height = height,
				     .middle = height / 2 - stroke,
				     .stroke = stroke,
				     .left = cell - 3,
				     .inner_left = cell,
				     .inner_right = width - cell,
				     .right = width };
}

/* Whether the dot at (x, y) is part of one of the segments in the mask `lit`. */
static bool digit_has_dot(const struct digit_shape *shape, int lit, int x, int y)
{
	bool upper = y < shape->middle + shape->stroke;
	int segments_here = 0;

	if (x < shape->left || x >= shape->right || y >= shape->height)
		return false;
	if (x >= shape->inner_left || shape->square) {
		if (y < shape->stroke)
			segments_here |= TOP;
		if (upper && y >= shape->middle)
			segments_here |= MIDDLE;
		if (y >= shape->height - shape->stroke)
			segments_here |= BOTTOM;
	}
	if (x < shape->inner_left)
		segments_here |= upper ? UPPER_LEFT : LOWER_LEFT;
	if (x >= shape->inner_right)
		segments_here |= upper ? UPPER_RIGHT : LOWER_RIGHT;
	return segments_here & lit;
}

static dots digit_cell(const struct digit_shape *shape, int digit, int cell_width, int column,
		       int row)
{
	dots picture = 0;

	for (int y = 0; y < CELL_HEIGHT; y++)
		for (int x = 0; x < cell_width; x++)
			if (digit_has_dot(shape, segments[digit], column * cell_width + x,
					  row * CELL_HEIGHT + y))
				picture |= dots_in_row(1U << (cell_width - 1 - x), y);
	return picture;
}

static void draw_colon(const struct digit_shape *shape, int x, struct frame *frame)
{
	int dot_height = frame->graphic ? 5 : 3;
	dots colon_dot = dots_in_rows(dots_from_left(3, frame->cell_width) >> 1, 2, dot_height);

	for (int row = 0; row < shape->rows; row++) {
		bool lit = row == shape->rows / 3 || row == shape->rows - 1 - shape->rows / 3;

		frame_put_dots(frame, x, row + 1, lit ? colon_dot : 0, ROLE_DIGIT);
	}
}

/* Draws the digit as three rows of ASCII: _ is a horizontal segment, and | a vertical one. */
static void draw_plain(int digit, int x, struct frame *frame)
{
	static const uint8_t segment_at[3][DIGIT_COLUMNS] = { { 0, TOP, 0 },
							      { UPPER_LEFT, MIDDLE, UPPER_RIGHT },
							      { LOWER_LEFT, BOTTOM, LOWER_RIGHT } };
	static const char strokes[DIGIT_COLUMNS] = { '|', '_', '|' };

	for (int row = 0; row < COUNT(segment_at); row++) {
		if (digit == COLON) {
			frame_put_char(frame, x, row + 1, row ? '.' : ' ');
			continue;
		}
		for (int column = 0; column < DIGIT_COLUMNS; column++) {
			bool lit = segments[digit] & segment_at[row][column];

			frame_put_char(frame, x + column, row + 1,
				       (char)(lit ? strokes[column] : ' '));
		}
	}
}

static struct drawable *parse(struct widget_input *input)
{
	int coords[2];

	/* The words are checked in two steps, because a bad digit has its own error message. */
	if (!widget_input_coords(input, coords, 1))
		return NULL;
	if (!widget_input_coords(input, coords, 2))
		return widget_input_fail(input, "Invalid number");

	struct num *num = drawable_new(&num_widget, sizeof(*num));

	num->x = coords[0];
	num->digit = coords[1];
	return &num->drawable;
}

static void draw(const struct drawable *drawable, const struct area *area, int position,
		 struct frame *frame)
{
	const struct num *num = (const void *)drawable;
	struct digit_shape shape = shape_for(frame);
	int x = area->left + num->x;

	if (num->x < 1 || x > frame->columns || num->digit > COLON || frame->rows < 2)
		return;
	if (frame->plain_digits) {
		draw_plain(num->digit, x, frame);
		return;
	}
	frame->glyphs_wanted[ROLE_DIGIT] = 5;
	frame->glyphs_wanted[ROLE_BLOCK] = 1;
	if (num->digit == COLON) {
		draw_colon(&shape, x, frame);
		return;
	}
	for (int row = 0; row < shape.rows; row++)
		for (int column = 0; column < DIGIT_COLUMNS; column++)
			frame_put_dots(
				frame, x + column, row + 1,
				digit_cell(&shape, num->digit, frame->cell_width, column, row),
				ROLE_DIGIT);
}

const struct widget_type num_widget = {
	.name = "num",
	.min_words = 2,
	.max_words = 2,
	.success_after_error = true,
	.parse = parse,
	.draw = draw,
};
