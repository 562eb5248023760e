#include "render/frame.h"

#include "preview/preview.h"
#include "render/font.h"
#include "render/text.h"

#include <assert.h>
#include <string.h>

#define LOWER_ONE_EIGHTH_BLOCK 0x2581

void frame_clear(struct frame *frame)
{
	assert(frame->columns * frame->rows <= MAX_CELLS);
	memset(frame->glyphs_wanted, 0, sizeof(frame->glyphs_wanted));
	memset(frame->owners, 0,
	       (size_t)frame->columns * (size_t)frame->rows * sizeof(frame->owners[0]));
	for (int i = 0; i < frame->columns * frame->rows; i++)
		frame->cells[i] = (struct cell){ .code = ' ', .role = ROLE_TEXT };
}

void frame_start_like(struct frame *frame, const struct frame *other)
{
	memcpy(frame, other, offsetof(struct frame, owners));
	frame_clear(frame);
}

struct cell *frame_cell(struct frame *frame, int x, int y)
{
	if (x < 1 || x > frame->columns || y < 1 || y > frame->rows)
		return NULL;
	return &frame->cells[(y - 1) * frame->columns + x - 1];
}

void frame_put(struct frame *frame, int x, int y, struct cell cell)
{
	struct cell *target = frame_cell(frame, x, y);

	if (!target)
		return;
	*target = cell;
	frame->owners[target - frame->cells] = frame->owner;
}

void frame_put_text(struct frame *frame, int x, int y, const uint32_t *codes, int length)
{
	if (y < 1 || y > frame->rows)
		return;
	for (int i = max_int(0, 1 - x); i < length && x + i <= frame->columns; i++)
		frame_put(frame, x + i, y, (struct cell){ .code = codes[i], .role = ROLE_TEXT });
}

void frame_put_char(struct frame *frame, int x, int y, char ascii)
{
	frame_put(frame, x, y, (struct cell){ .code = (uint32_t)ascii, .role = ROLE_TEXT });
}

void frame_put_block(struct frame *frame, int x, int y)
{
	frame_put(frame, x, y,
		  (struct cell){ .code = FULL_BLOCK, .role = ROLE_BLOCK, .plain = '#' });
}

static void put_drawn(struct frame *frame, int x, int y, dots picture, enum role role,
		      uint32_t code)
{
	frame_put(frame, x, y,
		  (struct cell){ .picture = picture, .code = code, .role = role, .drawn = true });
}

void frame_put_dots(struct frame *frame, int x, int y, dots picture, enum role role)
{
	if (!picture)
		frame_put_char(frame, x, y, ' ');
	else if (picture == dots_full(frame->cell_width))
		frame_put_block(frame, x, y);
	else
		put_drawn(frame, x, y, picture, role,
			  preview_quadrant_char(picture, frame->cell_width));
}

/*
 * Notes that one more bar may need a glyph for its partly filled cell, and a block for the full
 * ones. max is the number of different partly filled cells.
 */
static void want_glyph(struct frame *frame, enum role role, int max)
{
	frame->glyphs_wanted[role] = min_int(frame->glyphs_wanted[role] + 1, max);
	frame->glyphs_wanted[ROLE_BLOCK] = 1;
}

/*
 * Returns how many cells a bar of ASCII fills, up to max_cells. Like LCDd, this rounds the length
 * down to whole thousandths of max_cells, and then fills every cell that the bar reaches or
 * touches.
 */
static int plain_bar_cells(int length, int cell_size, int max_cells)
{
	if (length < 1 || max_cells < 1)
		return 0;
	int64_t promille = (int64_t)1000 * length / (cell_size * max_cells);

	return min_int((int)(promille * max_cells / 1000) + 1, max_cells);
}

static void set_bar(struct frame *frame, int x, int y, enum cell_bar bar)
{
	struct cell *cell = frame_cell(frame, x, y);

	if (cell)
		cell->bar = bar;
}

void frame_put_hbar(struct frame *frame, int x, int y, int length)
{
	int width = frame->cell_width, full_cells = length / width, extra_dots = length % width;

	if (frame->plain_bars) {
		for (int i = plain_bar_cells(length, width, frame->columns - x + 1); i-- > 0;)
			frame_put_char(frame, x + i, y, '-');
		return;
	}
	want_glyph(frame, ROLE_HBAR, width - 1);
	for (int column = max_int(x, 1); column < x + full_cells && column <= frame->columns;
	     column++) {
		frame_put_block(frame, column, y);
		set_bar(frame, column, y, HORIZONTAL_BAR);
	}
	if (extra_dots > 0) {
		int eighths = (8 * extra_dots + width / 2) / width;

		put_drawn(frame, x + full_cells, y,
			  dots_in_rows(dots_from_left(extra_dots, width), 0, CELL_HEIGHT),
			  ROLE_HBAR, FULL_BLOCK + 8 - (uint32_t)eighths);
		set_bar(frame, x + full_cells, y, HORIZONTAL_BAR);
	}
}

void frame_put_vbar(struct frame *frame, int x, int y, int length)
{
	int width = frame->cell_width, full_cells = length / CELL_HEIGHT,
	    extra_dots = length % CELL_HEIGHT;

	if (frame->plain_bars) {
		int cells = plain_bar_cells(length, CELL_HEIGHT, frame->rows);

		for (int i = 0; i < cells; i++)
			frame_put_char(frame, x, y - i, '|');
		return;
	}
	want_glyph(frame, ROLE_VBAR, CELL_HEIGHT - 1);
	for (int row = min_int(y, frame->rows); row > y - full_cells && row >= 1; row--) {
		frame_put_block(frame, x, row);
		set_bar(frame, x, row, VERTICAL_BAR);
	}
	if (extra_dots > 0) {
		put_drawn(frame, x, y - full_cells,
			  dots_in_rows(dots_from_left(width, width), CELL_HEIGHT - extra_dots,
				       extra_dots),
			  ROLE_VBAR, LOWER_ONE_EIGHTH_BLOCK + (uint32_t)extra_dots - 1);
		set_bar(frame, x, y - full_cells, VERTICAL_BAR);
	}
}

dots frame_cell_dots(const struct frame *frame, const struct cell *cell)
{
	/*
	 * A bitmap is drawn before byte codes are resolved against the character ROM, so the bytes
	 * under it are taken as Latin-1.
	 */
	uint32_t code = byte_code_as_latin1(cell->code);

	return cell->drawn ? cell->picture : font_draw_nearest(code, frame->cell_width);
}
