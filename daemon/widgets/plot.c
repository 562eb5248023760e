/* A message's graph, with the newest value on the right. */
#include "widgets/message_widgets.h"
#include "widgets/types.h"

#include <string.h>

#define LABEL_GAP 2 /* in dots */

struct plot {
	struct value value;
	struct plot_shape shape;
	int count;
	uint32_t levels[];
};

/* The height in dots of the value that is `age` before the newest, or 0 if there is none. */
static int column_height(const struct plot *plot, int age, int full_height)
{
	if (age >= plot->count)
		return 0;
	int level = (int)plot->levels[plot->count - 1 - age];

	return 1 + (level * (full_height - 1) + MAX_GRAPH_LEVEL / 2) / MAX_GRAPH_LEVEL;
}

static void put_label(struct frame *frame, const char *label, int x, int y)
{
	for (; *label; label++)
		frame_put_char(frame, x++, y, *label);
}

static void draw_cells(const struct plot *plot, int values_per_cell, struct frame *frame)
{
	struct rectangle cells = plot->shape.cells;

	for (int i = 0; i < cells.width && i * values_per_cell < plot->count; i++)
		frame_put_vbar(
			frame, cells.x + cells.width - 1 - i, cells.y + cells.height - 1,
			column_height(plot, i * values_per_cell, cells.height * CELL_HEIGHT));
}

/* The top row of dots stays free, as a gap below whatever is above. */
static void draw_dots(const struct plot *plot, struct frame *frame)
{
	struct rectangle cells = plot->shape.cells;
	int left = (cells.x - 1) * frame->cell_width, width = cells.width * frame->cell_width;
	int bottom = (cells.y - 1 + cells.height) * CELL_HEIGHT,
	    height = cells.height * CELL_HEIGHT - 1;

	if (*plot->shape.top_label)
		width -= LABEL_GAP;
	canvas_clear_cells(frame, cells);
	for (int age = 0; age < width; age++) {
		int lit = column_height(plot, age, height);

		canvas_fill(frame,
			    (struct rectangle){ left + width - 1 - age, bottom - lit, 1, lit },
			    true);
	}
	if (cells.height == 1)
		return;
	canvas_fill(frame, (struct rectangle){ left, bottom - height, 1, height }, true);
	canvas_fill(frame, (struct rectangle){ left, bottom - 1, width, 1 }, true);
}

static void draw(const struct value *value, const struct area *area, int position,
		 struct frame *frame)
{
	const struct plot *plot = (const void *)value;
	struct rectangle cells = plot->shape.cells;
	bool by_dots = plot->shape.by_dots && frame->graphic;

	for (int y = plot->shape.first_row; y < cells.y + cells.height; y++)
		for (int x = 1; x <= frame->columns; x++)
			frame_put_char(frame, x, y, ' ');
	put_label(frame, plot->shape.top_label, cells.x + cells.width, cells.y);
	put_label(frame, plot->shape.bottom_label, cells.x + cells.width,
		  cells.y + cells.height - 1);
	draw_cells(plot, by_dots ? frame->cell_width : 1, frame);
	if (by_dots)
		draw_dots(plot, frame);
}

struct value *plot_new(const struct plot_shape *shape, const uint32_t *levels, int count)
{
	static const struct widget_type type = { .draw = draw };
	struct plot *plot = value_new_text(&type, offsetof(struct plot, levels), levels, count);

	/* Values are compared byte for byte, so the padding is not copied. */
	plot->shape.cells = shape->cells;
	plot->shape.first_row = shape->first_row;
	plot->shape.by_dots = shape->by_dots;
	memcpy(plot->shape.top_label, shape->top_label, strlen(shape->top_label));
	memcpy(plot->shape.bottom_label, shape->bottom_label, strlen(shape->bottom_label));
	plot->count = count;
	return &plot->value;
}
