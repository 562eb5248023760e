/* What sets a value or a heading off from the rest: an inverted box, or a rule. */
#include "widgets/dot_widgets.h"

struct emphasis {
	struct drawable drawable;
	struct rectangle cells;
	struct rectangle part; /* that is not inverted */
	bool has_margin;
};

static struct drawable *emphasis_new(const struct widget_type *type, struct rectangle cells,
				     struct rectangle part)
{
	struct emphasis *emphasis = drawable_new(type, sizeof(*emphasis));

	emphasis->cells = cells;
	emphasis->part = part;
	return &emphasis->drawable;
}

/* Makes a cell's dots its own, so that they can be changed. Returns NULL outside the frame. */
static struct cell *take_cell(struct frame *frame, int x, int y)
{
	struct cell *cell = frame_cell(frame, x, y);

	if (cell && !cell->drawn) {
		cell->picture = frame_cell_dots(frame, cell);
		cell->drawn = true;
		cell->role = ROLE_BITMAP;
	}
	return cell;
}

static void draw_inversion(const struct drawable *drawable, const struct area *area, int position,
			   struct frame *frame)
{
	const struct emphasis *emphasis = (const void *)drawable;
	struct rectangle box = emphasis->cells, part = emphasis->part;
	dots full = dots_full(frame->cell_width);
	struct cell *cell;

	for (int x = box.x; x < box.x + box.width; x++) {
		int end = x >= part.x && x < part.x + part.width ? part.y : box.y + box.height;

		if (emphasis->has_margin && end > box.y && (cell = take_cell(frame, x, box.y - 1)))
			cell->picture |= full & dots_in_row(0xff, CELL_HEIGHT - 1);
		for (int y = box.y; y < end && (cell = take_cell(frame, x, y)); y++) {
			cell->picture ^= full;
			cell->bar = NO_BAR;
		}
	}
}

struct drawable *inversion_new(struct rectangle box, struct rectangle left_out, bool has_margin)
{
	static const struct widget_type type = { .draw = draw_inversion };
	struct emphasis *emphasis = (void *)emphasis_new(&type, box, left_out);

	emphasis->has_margin = has_margin;
	return &emphasis->drawable;
}

static void draw_rule(const struct drawable *drawable, const struct area *area, int position,
		      struct frame *frame)
{
	struct rectangle cells = ((const struct emphasis *)(const void *)drawable)->cells;
	int middle = (cells.y - 1) * CELL_HEIGHT + cells.height * CELL_HEIGHT / 2 - 1;

	canvas_clear_cells(frame, cells);
	canvas_fill(frame,
		    (struct rectangle){ (cells.x - 1) * frame->cell_width, middle,
					cells.width * frame->cell_width, 1 },
		    true);
}

struct drawable *rule_new(struct rectangle cells)
{
	static const struct widget_type type = { .draw = draw_rule };

	return emphasis_new(&type, cells, (struct rectangle){ 0 });
}
