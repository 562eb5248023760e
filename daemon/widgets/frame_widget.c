/* The frame widget: a window onto its children, which scrolls if they are taller. */
#include "proto/number.h"
#include "widgets/types.h"

struct window {
	struct value value;
	int left, top, right, bottom, height, speed;
};

struct value *frame_new(int left, int top, int right, int bottom, int height, int speed)
{
	struct window *window = value_new(&frame_widget, sizeof(*window));

	*window = (struct window){ window->value, left, top, right, bottom, height, speed };
	return &window->value;
}

static struct value *parse(struct widget_input *input)
{
	char direction = input->word[6][0];
	int place[6];

	if (!widget_input_place(input, place, COUNT(place)))
		return NULL;
	if (direction != 'h' && direction != 'v')
		return widget_input_fail(input, "Invalid direction");
	return frame_new(place[0], place[1], place[2], place[3], place[5],
			 direction == 'v' ? number_leading(input->word[7]) : 0);
}

static struct area enclose(const struct value *value, const struct area *area, int position)
{
	const struct window *window = (const void *)value;
	struct area inside = *area;

	inside.left = area->left + window->left - 1;
	inside.top = area->top + window->top - 1;
	inside.right = min_int(area->left + window->right, area->right);
	inside.bottom = min_int(area->top + window->bottom, area->bottom);
	inside.scroll = position;
	inside.hidden |=
		window->height < 1 || inside.left >= area->right || inside.top >= area->bottom;
	return inside;
}

static struct motion move(const struct value *value, const struct area *area, int64_t step)
{
	const struct window *window = (const void *)value;
	struct area inside = enclose(value, area, 0);
	int count = window->height - (inside.bottom - inside.top) + 1;

	if (inside.hidden || count < 2 || !window->speed)
		return (struct motion){ 0 };
	if (window->speed > 0)
		return (struct motion){ window->speed, (int)(step % count) };
	return (struct motion){ 1, (int)(step % count * -window->speed % count) };
}

const struct widget_type frame_widget = {
	.name = "frame",
	.min_words = 8,
	.max_words = 8,
	.parse = parse,
	.move = move,
	.enclose = enclose,
};
