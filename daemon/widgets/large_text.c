/* Draws large text whose glyphs have already been placed, a page at a time. */
#include "render/large_glyph.h"
#include "widgets/message_widgets.h"

#include <string.h>

struct large_text {
	struct value value;
	struct large_text_shape shape;
	int count;
	struct placed_glyph glyphs[];
};

static bool restarts(const struct value *old_value, const struct value *value)
{
	const struct large_text *old = (const void *)old_value, *text = (const void *)value;

	return old->shape.pages != text->shape.pages ||
	       (old->count && text->count && old->glyphs[0].code != text->glyphs[0].code);
}

static struct motion move(const struct value *value, const struct area *area, int64_t step)
{
	const struct large_text_shape *shape =
		&((const struct large_text *)(const void *)value)->shape;

	if (shape->pages < 2)
		return (struct motion){ 0 };
	return (struct motion){ shape->ticks_per_page, (int)(step % shape->pages) };
}

static void draw(const struct value *value, const struct area *area, int page, struct frame *frame)
{
	const struct large_text *text = (const void *)value;
	const struct large_text_shape *shape = &text->shape;

	if (!frame->graphic || frame->columns != shape->columns || frame->rows != shape->rows ||
	    frame->cell_width != shape->cell_width)
		return;
	canvas_clear_cells(
		frame, (struct rectangle){ 1, shape->first_row, shape->columns, shape->row_count });
	if (!page)
		canvas_fill(frame, shape->heading, true);
	canvas_track(frame, shape->track, shape->bar_length);
	for (const struct placed_glyph *glyph = text->glyphs; glyph < text->glyphs + text->count;
	     glyph++)
		if (glyph->page == page)
			large_glyph_draw(frame, glyph->x, glyph->y, glyph->code, glyph->scale,
					 !glyph->inverted);
}

struct value *large_text_new(const struct large_text_shape *shape,
			     const struct placed_glyph *glyphs, int count)
{
	static const struct widget_type type = { .draw = draw, .move = move, .restarts = restarts };
	size_t size = (size_t)count * sizeof(*glyphs);
	struct large_text *text = value_new(&type, sizeof(*text) + size);

	text->shape = *shape;
	text->count = count;
	memcpy(text->glyphs, glyphs, size);
	return &text->value;
}
