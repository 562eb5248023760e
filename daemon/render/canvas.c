#include "render/canvas.h"

void canvas_clear_cells(struct frame *frame, struct rectangle cells)
{
	for (int y = cells.y; y < cells.y + cells.height; y++) {
		for (int x = cells.x; x < cells.x + cells.width; x++) {
			const struct cell *cell = frame_cell(frame, x, y);

			if (cell)
				frame_put(frame, x, y,
					  (struct cell){ .code = cell->code,
							 .role = ROLE_BITMAP,
							 .drawn = true });
		}
	}
}

void canvas_set(struct frame *frame, int x, int y, bool on)
{
	int width = frame->cell_width;
	struct cell *cell =
		x < 0 || y < 0 ? NULL : frame_cell(frame, x / width + 1, y / CELL_HEIGHT + 1);

	if (!cell || !cell->drawn)
		return;
	dots dot = dots_in_row(1U << (width - 1 - x % width), y % CELL_HEIGHT);

	cell->picture = on ? cell->picture | dot : cell->picture & ~dot;
}

void canvas_fill(struct frame *frame, struct rectangle area, bool on)
{
	for (int y = area.y; y < area.y + area.height; y++)
		for (int x = area.x; x < area.x + area.width; x++)
			canvas_set(frame, x, y, on);
}

void canvas_track(struct frame *frame, struct rectangle track, int length)
{
	int filled = max_int(length, 1);

	canvas_fill(frame, track, true);
	canvas_fill(frame,
		    (struct rectangle){ track.x + filled, track.y + 1, track.width - filled - 1,
					track.height - 2 },
		    false);
}

/*
 * Glyphs touch the top and the left of their cells, so they move in by a dot if the row loses
 * nothing.
 */
void canvas_invert_row(struct frame *frame, int y)
{
	dots all = 0;

	if (y > frame->rows)
		return;
	for (int x = 1; x <= frame->columns; x++)
		all |= frame_cell_dots(frame, frame_cell(frame, x, y));
	int down = dots_row(all, CELL_HEIGHT - 1) ? 0 : 8,
	    right = all & dots_in_rows(1, 0, CELL_HEIGHT) ? 0 : 1;

	for (int x = 1; x <= frame->columns; x++) {
		struct cell cell = *frame_cell(frame, x, y);

		cell.picture = (frame_cell_dots(frame, &cell) << down >> right) ^
			       dots_full(frame->cell_width);
		cell.drawn = true;
		frame_put(frame, x, y, cell);
	}
}
