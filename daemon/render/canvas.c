#include "render/canvas.h"

static struct rectangle clip(struct rectangle area, int left, int top, int right, int bottom)
{
	left = max_int(left, area.x);
	top = max_int(top, area.y);
	return (struct rectangle){ left, top, min_int(right, area.x + area.width) - left,
				   min_int(bottom, area.y + area.height) - top };
}

void canvas_clear_cells(struct frame *frame, struct rectangle cells)
{
	cells = clip(cells, 1, 1, frame->columns + 1, frame->rows + 1);
	for (int y = cells.y; y < cells.y + cells.height; y++)
		for (int x = cells.x; x < cells.x + cells.width; x++)
			frame_put(frame, x, y,
				  (struct cell){ .code = frame_cell(frame, x, y)->code,
						 .role = ROLE_BITMAP,
						 .drawn = true });
}

/* column and row count cells from 0, and must be in the frame. */
static void change_cell(struct frame *frame, int column, int row, dots changed, bool on)
{
	struct cell *cell = &frame->cells[row * frame->columns + column];

	if (cell->drawn)
		cell->picture = on ? cell->picture | changed : cell->picture & ~changed;
}

void canvas_stamp(struct frame *frame, int x, int y, uint32_t pattern, bool on)
{
	int width = frame->cell_width, column = x / width;
	/* The pattern moves left through the top bits, a cell at a time. */
	uint64_t bits = (uint64_t)pattern << (32 - x % width);

	if (y >= frame->rows * CELL_HEIGHT)
		return;
	for (; bits && column < frame->columns; bits <<= width, column++)
		change_cell(frame, column, y / CELL_HEIGHT,
			    dots_in_row((unsigned)(bits >> (64 - width)), y % CELL_HEIGHT), on);
}

void canvas_fill(struct frame *frame, struct rectangle area, bool on)
{
	int width = frame->cell_width;

	area = clip(area, 0, 0, frame->columns * width, frame->rows * CELL_HEIGHT);
	for (int top = area.y - area.y % CELL_HEIGHT; top < area.y + area.height;
	     top += CELL_HEIGHT) {
		for (int left = area.x - area.x % width; left < area.x + area.width;
		     left += width) {
			struct rectangle part =
				clip(area, left, top, left + width, top + CELL_HEIGHT);

			if (part.width <= 0 || part.height <= 0)
				return;
			unsigned pattern = ((1U << part.width) - 1)
					   << (left + width - part.x - part.width);

			change_cell(frame, left / width, top / CELL_HEIGHT,
				    dots_in_rows(pattern, part.y - top, part.height), on);
		}
	}
}
