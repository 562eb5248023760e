/*
 * The bigtext widget: one line of text, several times as large on a graphic display. Its cells
 * keep the text at its ordinary size, which is what a character display shows.
 */
#include "render/large_glyph.h"
#include "widgets/types.h"

struct bigtext {
	struct value value;
	int x, y, size, length;
	uint32_t codes[];
};

static struct value *parse(struct widget_input *input)
{
	struct text text;
	int numbers[3];

	if (!widget_input_coords(input, numbers, COUNT(numbers)))
		return NULL;
	if (numbers[2] < 1 || numbers[2] > MAX_TEXT_SCALE)
		return widget_input_fail(input, "Invalid size: give 1, 2, 3 or 4");
	widget_input_text(input, 3, &text);
	int length = min_int(text.length, MAX_COLUMNS);
	struct bigtext *big = value_new_text(&bigtext_widget, offsetof(struct bigtext, codes),
					     text.codes, length);

	big->x = numbers[0];
	big->y = numbers[1];
	big->size = numbers[2];
	big->length = length;
	return &big->value;
}

static void draw(const struct value *value, const struct area *area, int position,
		 struct frame *frame)
{
	const struct bigtext *big = (const void *)value;
	int x = area->left + big->x, y = area_row(area, big->y);
	int advance = GLYPH_ADVANCE * big->size, cell_width = frame->cell_width;

	if (big->x < 1 || x > frame->columns || !y)
		return;
	frame_put_text(frame, x, y, big->codes, big->length);
	if (!frame->graphic || big->size == 1)
		return;
	canvas_clear_cells(
		frame,
		(struct rectangle){ x, y, (big->length * advance + cell_width - 1) / cell_width,
				    big->size });
	for (int i = 0; i < big->length; i++)
		large_glyph_draw(frame, (x - 1) * cell_width + i * advance, (y - 1) * CELL_HEIGHT,
				 big->codes[i], big->size, true);
}

const struct widget_type bigtext_widget = {
	.name = "bigtext",
	.min_words = 4,
	.max_words = 4,
	.parse = parse,
	.draw = draw,
};
