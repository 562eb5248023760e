/* The string widget: one row of text at a fixed position. */
#include "widgets/types.h"

struct string {
	struct drawable drawable;
	int x, y, length;
	uint32_t codes[];
};

struct drawable *string_new(int x, int y, const uint32_t *codes, int length)
{
	struct string *string =
		drawable_new_text(&string_widget, offsetof(struct string, codes), codes, length);

	string->x = x;
	string->y = y;
	string->length = length;
	return &string->drawable;
}

static struct drawable *parse(struct widget_input *input)
{
	struct text text;
	int coords[2];

	if (!widget_input_coords(input, coords, COUNT(coords)))
		return NULL;
	widget_input_text(input, 2, &text);
	return string_new(coords[0], coords[1], text.codes, text.length);
}

static void draw(const struct drawable *drawable, const struct area *area, int position,
		 struct frame *frame)
{
	const struct string *string = (const void *)drawable;

	if (string->x > 0)
		frame_put_text(frame, min_int(area->left + string->x, area->right),
			       area_row(area, string->y), string->codes, string->length);
}

const struct widget_type string_widget = {
	.name = "string",
	.min_words = 3,
	.max_words = 3,
	.parse = parse,
	.draw = draw,
};
