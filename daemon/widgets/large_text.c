/*
 * Large text whose glyphs have been placed, a sheet at a time. The bigtext widget is one line of
 * it.
 */
#include "render/large_glyph.h"
#include "widgets/dot_widgets.h"
#include "widgets/types.h"

#include <stdlib.h>
#include <string.h>

struct large_text {
	struct drawable drawable;
	struct large_text_shape shape;
	int count;
	struct placed_glyph glyphs[]; /* followed by the caption */
};

static int caption_length(const struct large_text_shape *shape)
{
	return shape->sheets * shape->caption_rows * shape->caption_width;
}

static const uint32_t *caption_of(const struct large_text *text)
{
	return (const uint32_t *)(const void *)(text->glyphs + text->count);
}

/* The blanks that pad a caption would make any two look alike. */
static void drop_blanks(const struct large_text *text, struct text *letters)
{
	letters->length = 0;
	for (int i = 0; i < caption_length(&text->shape) && letters->length < MAX_TEXT_LENGTH; i++)
		if (caption_of(text)[i] != ' ')
			letters->codes[letters->length++] = caption_of(text)[i];
}

static bool mostly_differs(const struct large_text *old, const struct large_text *text)
{
	struct text *letters = must(malloc(2 * sizeof(*letters)));

	drop_blanks(old, &letters[0]);
	drop_blanks(text, &letters[1]);
	bool differs = text_mostly_differs(letters[0].codes, letters[0].length, letters[1].codes,
					   letters[1].length);

	free(letters);
	return differs;
}

static bool restarts(const struct drawable *old_drawable, const struct drawable *drawable)
{
	const struct large_text *old = (const void *)old_drawable, *text = (const void *)drawable;

	return old->shape.sheets != text->shape.sheets ||
	       (text->shape.sheets > 1 && mostly_differs(old, text));
}

static int count_sheets(const struct drawable *drawable)
{
	return ((const struct large_text *)(const void *)drawable)->shape.sheets;
}

static struct motion move(const struct drawable *drawable, const struct area *area, int64_t step)
{
	const struct large_text_shape *shape =
		&((const struct large_text *)(const void *)drawable)->shape;

	if (shape->sheets < 2)
		return (struct motion){ 0 };
	return (struct motion){ shape->ticks_per_sheet, (int)(step % shape->sheets) };
}

static void draw(const struct drawable *drawable, const struct area *area, int sheet,
		 struct frame *frame)
{
	const struct large_text *text = (const void *)drawable;
	const struct large_text_shape *shape = &text->shape;
	int x = area->left + shape->x, y = area_row(area, shape->y), cell_width = frame->cell_width;
	int left = (x - 1) * cell_width, top = (y - 1) * CELL_HEIGHT;

	if (shape->x < 1 || x > frame->columns || !y)
		return;
	for (int row = 0; row < shape->caption_rows; row++)
		frame_put_text(frame, x, y + row,
			       caption_of(text) + (size_t)((sheet * shape->caption_rows + row) *
							   shape->caption_width),
			       shape->caption_width);
	if (!frame->graphic)
		return;
	canvas_clear_cells(frame,
			   (struct rectangle){ x, y, (shape->width + cell_width - 1) / cell_width,
					       shape->rows });
	if (!sheet)
		canvas_fill(frame,
			    (struct rectangle){ left + shape->heading.x, top + shape->heading.y,
						shape->heading.width, shape->heading.height },
			    true);
	for (const struct placed_glyph *glyph = text->glyphs; glyph < text->glyphs + text->count;
	     glyph++)
		if (glyph->sheet == sheet)
			large_glyph_draw(frame, left + glyph->x, top + glyph->y, glyph->code,
					 glyph->scale, !glyph->inverted);
}

struct drawable *large_text_new(const struct large_text_shape *shape, const uint32_t *caption,
				const struct placed_glyph *glyphs, int count)
{
	size_t size = (size_t)count * sizeof(*glyphs),
	       caption_size = (size_t)caption_length(shape) * sizeof(*caption);
	struct large_text *text =
		drawable_new(&bigtext_widget, sizeof(*text) + size + caption_size);

	text->shape = *shape;
	text->count = count;
	memcpy(mempcpy(text->glyphs, glyphs, size), caption, caption_size);
	return &text->drawable;
}

static struct drawable *parse(struct widget_input *input)
{
	struct placed_glyph glyphs[MAX_COLUMNS];
	struct text text;
	int numbers[3];

	if (!widget_input_coords(input, numbers, COUNT(numbers)))
		return NULL;
	if (numbers[2] < 1 || numbers[2] > MAX_TEXT_SCALE)
		return widget_input_fail(input, "Invalid size: give 1, 2, 3 or 4");
	widget_input_text(input, 3, &text);
	int size = numbers[2], length = min_int(text.length, MAX_COLUMNS),
	    count = size > 1 ? length : 0;
	struct large_text_shape shape = { numbers[0],
					  numbers[1],
					  count * GLYPH_ADVANCE * size,
					  size,
					  1,
					  .caption_width = length,
					  .caption_rows = 1 };

	for (int i = 0; i < count; i++)
		glyphs[i] =
			(struct placed_glyph){ text.codes[i], (int16_t)(i * GLYPH_ADVANCE * size),
					       .scale = (uint8_t)size };
	return large_text_new(&shape, text.codes, glyphs, count);
}

const struct widget_type bigtext_widget = {
	.name = "bigtext",
	.min_words = 4,
	.max_words = 4,
	.parse = parse,
	.draw = draw,
	.move = move,
	.count_sheets = count_sheets,
	.restarts = restarts,
};
