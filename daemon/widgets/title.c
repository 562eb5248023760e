/*
 * The title widget: text between blocks on the first row. Text that is too long scrolls left and
 * right, and pauses at each end.
 */
#include "widgets/types.h"

#define MIN_WIDTH 8	   /* in a narrower area, no title is drawn */
#define DECORATION_WIDTH 6 /* two blocks and a gap on each side */
#define MAX_SPEED 10

struct title {
	struct drawable drawable;
	int length;
	uint32_t codes[];
};

struct drawable *title_new(const uint32_t *codes, int length)
{
	struct title *title =
		drawable_new_text(&title_widget, offsetof(struct title, codes), codes, length);

	title->length = length;
	return &title->drawable;
}

static struct drawable *parse(struct widget_input *input)
{
	struct text text;

	widget_input_text(input, 0, &text);
	return title_new(text.codes, text.length);
}

/*
 * Returns the number of steps in one pass from end to end. excess is the number of characters that
 * do not fit, and ticks the duration of a step. The text moves during the first `excess` steps, and
 * pauses for any that remain.
 */
static int steps_per_pass(int length, int excess, int ticks)
{
	int steps = length;

	if (ticks >= length / excess)
		steps = (length + ticks - 1) / ticks;
	return max_int(steps, excess);
}

static struct motion move(const struct drawable *drawable, const struct area *area, int64_t step)
{
	const struct title *title = (const void *)drawable;
	int width = area->right - area->left, excess = title->length - (width - DECORATION_WIDTH);

	if (width < MIN_WIDTH || excess <= 0 || !area->title_speed)
		return (struct motion){ 0 };
	int ticks = max_int(1, MAX_SPEED - area->title_speed);
	int pass_steps = steps_per_pass(title->length, excess, ticks);
	int offset = min_int((int)(step % pass_steps), excess);
	bool backwards = (step / pass_steps) % 2;

	return (struct motion){ ticks, backwards ? excess - offset : offset };
}

static void draw(const struct drawable *drawable, const struct area *area, int position,
		 struct frame *frame)
{
	const struct title *title = (const void *)drawable;
	int width = area->right - area->left, y = area->top + 1;
	int shown = min_int(title->length, width - DECORATION_WIDTH);

	if (width < MIN_WIDTH)
		return;
	for (int x = 1; x <= width; x++)
		if (x <= 2 || x >= shown + 5)
			frame_put_block(frame, area->left + x, y);
	frame_put_text(frame, area->left + 4, y, title->codes + position, shown);
}

const struct widget_type title_widget = {
	.name = "title",
	.min_words = 1,
	.max_words = 1,
	.parse = parse,
	.draw = draw,
	.move = move,
};
