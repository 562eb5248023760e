/*
 * The bar widget, which fills a share of its cells. On a graphic display it has an outlined track.
 */
#include "proto/number.h"
#include "widgets/dot_widgets.h"
#include "widgets/types.h"

#define FULL 1000000000

struct bar {
	struct drawable drawable;
	struct rectangle cells;
	int share; /* of FULL */
};

/* A half rounds up. */
static int filled_dots(const struct bar *bar, int width)
{
	return (int)(((int64_t)width * bar->share + FULL / 2) / FULL);
}

static void draw(const struct drawable *drawable, const struct area *area, int position,
		 struct frame *frame)
{
	const struct bar *bar = (const void *)drawable;
	struct rectangle cells = { area->left + bar->cells.x, area_row(area, bar->cells.y),
				   bar->cells.width, bar->cells.height };
	int width = cells.width * frame->cell_width, length = filled_dots(bar, width);

	if (bar->cells.x < 1 || !cells.y || !cells.width)
		return;
	for (int row = 0; row < (frame->graphic ? 1 : min_int(cells.height, MAX_ROWS)); row++)
		frame_put_hbar(frame, cells.x, cells.y + row, length);
	if (!frame->graphic)
		return;
	/* Each row leaves a dot free above and a dot below. */
	struct rectangle track = { (cells.x - 1) * frame->cell_width,
				   (cells.y - 1) * CELL_HEIGHT + cells.height, width,
				   cells.height * (CELL_HEIGHT - 2) };

	length = max_int(length, 1);
	canvas_clear_cells(frame, cells);
	canvas_fill(frame, track, true);
	canvas_fill(frame,
		    (struct rectangle){ track.x + length, track.y + 1, width - length - 1,
					track.height - 2 },
		    false);
}

struct drawable *bar_new(struct rectangle cells, double fraction)
{
	struct bar *bar = drawable_new(&bar_widget, sizeof(*bar));

	bar->cells = cells;
	/* Rounding up makes up for the error of the division that gave the fraction. */
	bar->share = min_int(FULL, (int)(fraction * FULL) + 1);
	return &bar->drawable;
}

int bar_filled_cells(const struct drawable *drawable, int cell_width)
{
	const struct bar *bar = (const void *)drawable;

	return (filled_dots(bar, bar->cells.width * cell_width) + cell_width - 1) / cell_width;
}

static struct drawable *parse(struct widget_input *input)
{
	int numbers[4];

	if (!widget_input_coords(input, numbers, COUNT(numbers)))
		return NULL;
	int level = clamp_int(number_leading(input->word[4]), 0, MAX_GRAPH_LEVEL);

	return bar_new((struct rectangle){ numbers[0], numbers[1], numbers[2], numbers[3] },
		       (double)level / MAX_GRAPH_LEVEL);
}

const struct widget_type bar_widget = {
	.name = "bar",
	.min_words = 5,
	.max_words = 5,
	.parse = parse,
	.draw = draw,
};
