/*
 * Text that the daemon shows in full even if it does not fit: either as a ticker, which is one
 * scrolling row, or as a series of sheets.
 */
#include "render/large_glyph.h"
#include "widgets/types.h"

#define TICKER_TICKS 2	     /* for each step */
#define TICKER_PAUSE_STEPS 4 /* at each end of the text */

struct text_box {
	struct drawable drawable;
	struct rectangle cells;
	int width, rows, length; /* in characters */
	bool is_heading;	 /* see text_box_make_heading() */
	uint32_t codes[];
};

static bool restarts(const struct drawable *old_drawable, const struct drawable *drawable)
{
	const struct text_box *old = (const void *)old_drawable, *box = (const void *)drawable;

	return text_mostly_differs(old->codes, old->length, box->codes, box->length);
}

/* Draws the text from index `at` onwards, and pads the rest of the box with spaces. */
static void fill_box(const struct text_box *box, int at, bool scrolls, struct frame *frame)
{
	for (int y = 0; y < box->rows; y++)
		for (int x = 0; x < box->width; x++, at++)
			frame_put(frame, box->cells.x + x, box->cells.y + y,
				  (struct cell){ .code = at < box->length ? box->codes[at] : ' ',
						 .role = ROLE_TEXT,
						 .may_move = !scrolls });
}

static int first_line_length(const struct text_box *box)
{
	int length = min_int(box->length, box->width);

	while (length && box->codes[length - 1] == ' ')
		length--;
	return length;
}

static void light_rest_of_heading(const struct text_box *box, struct frame *frame)
{
	int length = first_line_length(box), width = frame->cell_width;

	canvas_clear_cells(
		frame, (struct rectangle){ length + 2, box->cells.y, box->width - length - 1, 1 });
	canvas_fill(frame,
		    (struct rectangle){ (length + 1) * width, (box->cells.y - 1) * CELL_HEIGHT,
					(box->width - length - 1) * width, CELL_HEIGHT - 1 },
		    true);
}

static struct drawable *text_box_new(const struct widget_type *type, struct rectangle cells,
				     int width, int rows, const uint32_t *codes, int length)
{
	while (length > 0 && codes[length - 1] == ' ')
		length--;
	struct text_box *box =
		drawable_new_text(type, offsetof(struct text_box, codes), codes, length);

	box->cells = cells;
	box->width = width;
	box->rows = rows;
	box->length = length;
	return &box->drawable;
}

bool text_box_make_heading(struct drawable *drawable)
{
	struct text_box *box = (void *)drawable;

	box->is_heading = true;
	return first_line_length(box) + 1 < box->width;
}

int ticker_ticks(int width, int length)
{
	return length > width ? TICKER_TICKS * (length - width + 2 * TICKER_PAUSE_STEPS) : 0;
}

static struct motion move_ticker(const struct drawable *drawable, const struct area *area,
				 int64_t step)
{
	const struct text_box *box = (const void *)drawable;

	if (box->length <= box->width)
		return (struct motion){ 0 };
	return (struct motion){ TICKER_TICKS, motion_bounce(step, box->length - box->width + 1,
							    TICKER_PAUSE_STEPS) };
}

/* A heading is inverted. */
static void draw_large_letters(const struct text_box *box, int at, struct frame *frame)
{
	int scale = box->cells.height, left = (box->cells.x - 1) * frame->cell_width,
	    top = (box->cells.y - 1) * CELL_HEIGHT;

	canvas_clear_cells(frame, box->cells);
	canvas_fill(frame,
		    (struct rectangle){ left, top, box->cells.width * frame->cell_width,
					scale * CELL_HEIGHT },
		    box->is_heading);
	for (int i = 0; i < box->width && at + i < box->length; i++)
		large_glyph_draw(frame, left + box->is_heading + i * GLYPH_ADVANCE * scale,
				 top + box->is_heading, box->codes[at + i], scale,
				 !box->is_heading);
}

static void draw_ticker(const struct drawable *drawable, const struct area *area, int position,
			struct frame *frame)
{
	const struct text_box *box = (const void *)drawable;

	fill_box(box, position, box->length > box->width, frame);
	if (box->cells.height > 1 && frame->graphic)
		draw_large_letters(box, position, frame);
	else if (box->is_heading && frame->graphic && box->length <= box->width)
		light_rest_of_heading(box, frame);
}

struct drawable *ticker_new(struct rectangle cells, int width, const uint32_t *codes, int length)
{
	static const struct widget_type type = { .draw = draw_ticker,
						 .move = move_ticker,
						 .restarts = restarts };

	return text_box_new(&type, cells, width, 1, codes, length);
}

/* At 8 ticks a second, that is 1.5 s plus about 20 ms for each cell, up to 6 s. */
int ticks_for_a_sheet(int cells)
{
	return min_int(12 + cells / 6, 48);
}

int sheets_ticks(int columns, int rows, int lines)
{
	if (lines <= rows)
		return 0;
	int sheets = (lines + rows - 1) / rows;

	return sheets * ticks_for_a_sheet(columns * rows);
}

static int count_sheets(const struct drawable *drawable)
{
	const struct text_box *box = (const void *)drawable;

	return (box->length + box->width * box->rows - 1) / (box->width * box->rows);
}

static struct motion move_sheets(const struct drawable *drawable, const struct area *area,
				 int64_t step)
{
	const struct text_box *box = (const void *)drawable;
	int cells = box->width * box->rows, sheets = count_sheets(drawable);

	if (sheets < 2)
		return (struct motion){ 0 };
	return (struct motion){ ticks_for_a_sheet(cells), (int)(step % sheets) };
}

static void draw_sheets(const struct drawable *drawable, const struct area *area, int position,
			struct frame *frame)
{
	const struct text_box *box = (const void *)drawable;

	fill_box(box, position * box->width * box->rows, false, frame);
	if (box->is_heading && frame->graphic && !position)
		light_rest_of_heading(box, frame);
}

struct drawable *sheets_new(int columns, int rows, const uint32_t *codes, int lines)
{
	static const struct widget_type type = { .draw = draw_sheets,
						 .move = move_sheets,
						 .count_sheets = count_sheets,
						 .restarts = restarts };

	return text_box_new(&type, (struct rectangle){ 1, 1, columns, rows }, columns, rows, codes,
			    lines * columns);
}
