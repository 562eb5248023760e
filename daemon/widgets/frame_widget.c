/* The frame widget: a container that scrolls its children if they are taller than it is. */
#include "proto/number.h"
#include "widgets/types.h"

struct frame_drawable {
	struct drawable drawable;
	int left, top, right, bottom, height, speed;
};

struct drawable *frame_widget_new(int left, int top, int right, int bottom, int height, int speed)
{
	struct frame_drawable *box = drawable_new(&frame_widget, sizeof(*box));

	*box = (struct frame_drawable){ box->drawable, left, top, right, bottom, height, speed };
	return &box->drawable;
}

static struct drawable *parse(struct widget_input *input)
{
	char direction = input->word[6][0];
	int coords[6];

	if (!widget_input_coords(input, coords, COUNT(coords)))
		return NULL;
	if (direction != 'h' && direction != 'v')
		return widget_input_fail(input, "Invalid direction");
	/* The width of the contents, coords[4], is unused: only vertical frames scroll. */
	return frame_widget_new(coords[0], coords[1], coords[2], coords[3], coords[5],
				direction == 'v' ? number_leading(input->word[7]) : 0);
}

static struct area child_area(const struct drawable *drawable, const struct area *area,
			      int position)
{
	const struct frame_drawable *box = (const void *)drawable;
	struct area inside = *area;

	inside.left = area->left + box->left - 1;
	inside.top = area->top + box->top - 1;
	inside.right = min_int(area->left + box->right, area->right);
	inside.bottom = min_int(area->top + box->bottom, area->bottom);
	inside.scroll = position;
	if (box->height < 1 || inside.left >= area->right || inside.top >= area->bottom)
		inside.hidden = true;
	return inside;
}

/* The position is the number of rows scrolled. After the last, it jumps back to 0. */
static struct motion move(const struct drawable *drawable, const struct area *area, int64_t step)
{
	const struct frame_drawable *box = (const void *)drawable;
	struct area inside = child_area(drawable, area, 0);
	int count = box->height - (inside.bottom - inside.top) + 1;

	if (inside.hidden || count < 2 || !box->speed)
		return (struct motion){ 0 };
	if (box->speed > 0)
		return (struct motion){ box->speed, (int)(step % count) };
	return (struct motion){ 1, (int)(step % count * -box->speed % count) };
}

const struct widget_type frame_widget = {
	.name = "frame",
	.min_words = 8,
	.max_words = 8,
	.parse = parse,
	.move = move,
	.child_area = child_area,
};
