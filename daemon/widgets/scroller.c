/*
 * The scroller widget: text in a box. Direction h scrolls left and right, v scrolls up and down,
 * and m loops as a marquee.
 */
#include "proto/number.h"
#include "widgets/types.h"

struct scroller {
	struct drawable drawable;
	int left, top, width, rows;
	int direction, speed, length;
	uint32_t codes[];
};

static struct drawable *parse(struct widget_input *input)
{
	char direction = input->word[4][0];
	struct text text;
	int coords[4];

	if (!widget_input_coords(input, coords, COUNT(coords)))
		return NULL;
	if (direction != 'h' && direction != 'v' && direction != 'm')
		return widget_input_fail(input, "Invalid direction");
	widget_input_text(input, 6, &text);

	struct scroller *box = drawable_new_text(&scroller_widget, offsetof(struct scroller, codes),
						 text.codes, text.length);

	box->left = coords[0];
	box->top = coords[1];
	box->width = coords[2] - coords[0] + 1;
	box->rows = coords[3] - coords[1] + 1;
	box->direction = (unsigned char)direction;
	box->speed = number_leading(input->word[5]);
	box->length = text.length;
	return &box->drawable;
}

/* Returns the number of scroll positions. Anything below 2 means that the text stays still. */
static int count_positions(const struct scroller *box)
{
	if (box->width < 1 || box->length <= box->width)
		return 1;
	if (box->direction == 'h')
		return box->length - box->width + 1;
	if (box->direction == 'm')
		return box->length + box->width / 2;
	if (box->rows < 1)
		return 1;
	int lines = (box->length + box->width - 1) / box->width;

	return lines - box->rows + 1;
}

/* A positive speed is in ticks per step. A negative one is in positions per tick. */
static struct motion move(const struct drawable *drawable, const struct area *area, int64_t step)
{
	const struct scroller *box = (const void *)drawable;
	int count = count_positions(box);
	bool is_marquee = box->direction == 'm';

	if (count < 2 || !box->speed)
		return (struct motion){ 0 };
	if (box->speed > 0 && is_marquee)
		return (struct motion){ box->speed, (int)(step % count) };
	if (box->speed > 0)
		return (struct motion){ box->speed, motion_bounce(step, count, 0) };

	int stride = -box->speed, pass_steps = max_int(1, count / stride);
	int offset = (int)(step % pass_steps) * stride;
	bool backwards = !is_marquee && (step / pass_steps) % 2;

	return (struct motion){ 1, backwards ? count - 1 - offset : offset };
}

/* The loop consists of a gap of half the box, followed by the text. */
static void draw_marquee(const struct scroller *box, int position, struct frame *frame)
{
	int gap = box->width / 2;

	for (int i = 0; i < box->width && box->left + i <= frame->columns; i++) {
		int at = (position + i) % (gap + box->length) - gap;
		uint32_t code = at < 0 ? ' ' : box->codes[at];

		frame_put_text(frame, box->left + i, box->top, &code, 1);
	}
}

static void draw(const struct drawable *drawable, const struct area *area, int position,
		 struct frame *frame)
{
	const struct scroller *box = (const void *)drawable;

	if (box->width < 1)
		return;
	if (box->length <= box->width || box->direction == 'h') {
		frame_put_text(frame, box->left, box->top, box->codes + position,
			       min_int(box->length, box->width));
	} else if (box->direction == 'm') {
		draw_marquee(box, position, frame);
	} else {
		int at = position * box->width;

		for (int y = 0; y < min_int(box->rows, MAX_ROWS + 1) && at < box->length; y++) {
			frame_put_text(frame, box->left, box->top + y, box->codes + at,
				       min_int(box->width, box->length - at));
			at += box->width;
		}
	}
}

const struct widget_type scroller_widget = {
	.name = "scroller",
	.min_words = 7,
	.max_words = 7,
	.parse = parse,
	.draw = draw,
	.move = move,
};
