/* The hbar and vbar widgets: horizontal and vertical bars with a length in dots. */
#include "proto/number.h"
#include "widgets/types.h"

struct dot_bar {
	struct drawable drawable;
	int x, y, length;
};

static struct drawable *bar_new(const struct widget_type *type, int x, int y, int length)
{
	struct dot_bar *bar = drawable_new(type, sizeof(*bar));

	bar->x = x;
	bar->y = y;
	bar->length = max_int(length, 0);
	return &bar->drawable;
}

struct drawable *hbar_new(int x, int y, int length)
{
	return bar_new(&hbar_widget, x, y, length);
}

static struct drawable *parse(const struct widget_type *type, struct widget_input *input)
{
	int coords[2];

	if (!widget_input_coords(input, coords, COUNT(coords)))
		return NULL;
	return bar_new(type, coords[0], coords[1], number_leading(input->word[2]));
}

static struct drawable *parse_hbar(struct widget_input *input)
{
	return parse(&hbar_widget, input);
}

static struct drawable *parse_vbar(struct widget_input *input)
{
	return parse(&vbar_widget, input);
}

static void draw_hbar(const struct drawable *drawable, const struct area *area, int position,
		      struct frame *frame)
{
	const struct dot_bar *bar = (const void *)drawable;
	int y = area_row(area, bar->y);

	/* Scale the length, as a mirror's cell width may not be the one the client was told. */
	if (bar->x > 0 && y > 0)
		frame_put_hbar(frame, area->left + bar->x, y,
			       bar->length * frame->cell_width / area->cell_width);
}

static void draw_vbar(const struct drawable *drawable, const struct area *area, int position,
		      struct frame *frame)
{
	const struct dot_bar *bar = (const void *)drawable;

	if (bar->x > 0 && bar->y > 0)
		frame_put_vbar(frame, area->left + bar->x, area->top + bar->y, bar->length);
}

const struct widget_type hbar_widget = {
	.name = "hbar",
	.min_words = 3,
	.max_words = 3,
	.success_after_error = true,
	.parse = parse_hbar,
	.draw = draw_hbar,
};

const struct widget_type vbar_widget = {
	.name = "vbar",
	.min_words = 3,
	.max_words = 3,
	.success_after_error = true,
	.parse = parse_vbar,
	.draw = draw_vbar,
};
