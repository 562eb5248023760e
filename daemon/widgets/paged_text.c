/* Text that a person must be able to read to its end: a scrolling row, or pages. */
#include "widgets/types.h"

#define TICKER_TICKS 2
#define TICKER_REST 4 /* steps at each end */

struct reader {
	struct value value;
	int top, width, rows, length;
	uint32_t codes[];
};

static bool restarts(const struct value *old_value, const struct value *value)
{
	const struct reader *old = (const void *)old_value, *reader = (const void *)value;

	return text_is_new(old->codes, old->length, reader->codes, reader->length);
}

/* Fills the whole box, starting at the given code. */
static void fill(const struct reader *reader, int at, struct frame *frame)
{
	static const uint32_t blank = ' ';

	for (int y = 0; y < reader->rows; y++)
		for (int x = 1; x <= reader->width; x++, at++)
			frame_put_text(frame, x, reader->top + y,
				       at < reader->length ? &reader->codes[at] : &blank, 1);
}

static struct value *reader_new(const struct widget_type *type, int top, int width, int rows,
				const uint32_t *codes, int length)
{
	while (length > 0 && codes[length - 1] == ' ')
		length--;
	struct reader *reader = value_new_text(type, offsetof(struct reader, codes), codes, length);

	reader->top = top;
	reader->width = width;
	reader->rows = rows;
	reader->length = length;
	return &reader->value;
}

int ticker_ticks(int width, int length)
{
	return length > width ? TICKER_TICKS * (length - width + 2 * TICKER_REST) : 0;
}

static struct motion move_ticker(const struct value *value, const struct area *area, int64_t step)
{
	const struct reader *reader = (const void *)value;

	if (reader->length <= reader->width)
		return (struct motion){ 0 };
	return (struct motion){
		TICKER_TICKS, motion_bounce(step, reader->length - reader->width + 1, TICKER_REST)
	};
}

static void draw_ticker(const struct value *value, const struct area *area, int position,
			struct frame *frame)
{
	fill((const void *)value, position, frame);
}

struct value *ticker_new(int y, int width, const uint32_t *codes, int length)
{
	static const struct widget_type type = { .draw = draw_ticker,
						 .move = move_ticker,
						 .restarts = restarts };

	return reader_new(&type, y, width, 1, codes, length);
}

/* Reading time: 1.5 s, and 20 ms for each cell, up to 6 s. */
static int ticks_for_a_page(int cells)
{
	return min_int(12 + cells / 6, 48);
}

int pages_ticks(int columns, int rows, int lines)
{
	return lines > rows ? (lines + rows - 1) / rows * ticks_for_a_page(columns * rows) : 0;
}

static struct motion move_pages(const struct value *value, const struct area *area, int64_t step)
{
	const struct reader *reader = (const void *)value;
	int cells = reader->width * reader->rows, pages = (reader->length + cells - 1) / cells;

	if (pages < 2)
		return (struct motion){ 0 };
	return (struct motion){ ticks_for_a_page(cells), (int)(step % pages) };
}

static void draw_pages(const struct value *value, const struct area *area, int position,
		       struct frame *frame)
{
	const struct reader *reader = (const void *)value;

	fill(reader, position * reader->width * reader->rows, frame);
}

struct value *pages_new(int columns, int rows, const uint32_t *codes, int lines)
{
	static const struct widget_type type = { .draw = draw_pages,
						 .move = move_pages,
						 .restarts = restarts };

	return reader_new(&type, 1, columns, rows, codes, lines * columns);
}
