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
	int origin, share; /* of FULL */
	bool is_slim;
};

/* A half rounds up, but not into the last `reserved` dots, which only a full bar lights. */
static int dots_to(int share, int width, int reserved)
{
	int length = (int)(((int64_t)width * share + FULL / 2) / FULL);

	return share < FULL ? min_int(length, width - reserved) : length;
}

/* The origin is between two cells, so that the bar has one partly filled cell. */
static void draw_cells(const struct bar *bar, int x, int y, struct frame *frame)
{
	int width = frame->cell_width, cells = bar->cells.width;
	int before = bar->origin ? clamp_int(dots_to(bar->origin, cells, 0), 1, cells - 1) : 0;

	if (bar->share >= bar->origin) {
		int share = (int)((int64_t)(bar->share - bar->origin) * FULL /
				  max_int(1, FULL - bar->origin));

		frame_put_hbar(frame, x + before, y, dots_to(share, (cells - before) * width, 1));
		return;
	}
	int length =
		dots_to((int)((int64_t)(bar->origin - bar->share) * FULL / max_int(1, bar->origin)),
			before * width, 1);

	for (int column = x + before - 1; length > 0; column--, length -= width)
		frame_put_dots(frame, column, y,
			       dots_in_rows((1U << min_int(length, width)) - 1, 0, CELL_HEIGHT),
			       ROLE_HBAR);
}

/* Each row leaves a dot free above and a dot below. The origin is always lit. */
static void draw_track(const struct bar *bar, struct rectangle cells, struct frame *frame)
{
	int width = cells.width * frame->cell_width;
	int origin = dots_to(bar->origin, width, 1), end = dots_to(bar->share, width, 2);
	struct rectangle track = { (cells.x - 1) * frame->cell_width,
				   (cells.y - 1) * CELL_HEIGHT + cells.height, width,
				   cells.height * (CELL_HEIGHT - 2) - bar->is_slim };

	canvas_clear_cells(frame, cells);
	canvas_fill(frame, track, true);
	canvas_fill(frame,
		    (struct rectangle){ track.x + 1, track.y + 1, width - 2, track.height - 2 },
		    false);
	track.x += min_int(origin, end);
	track.width = max_int(1, end > origin ? end - origin : origin - end + 1);
	canvas_fill(frame, track, true);
}

static void draw(const struct drawable *drawable, const struct area *area, int position,
		 struct frame *frame)
{
	const struct bar *bar = (const void *)drawable;
	struct rectangle cells = { area->left + bar->cells.x, area_row(area, bar->cells.y),
				   bar->cells.width, bar->cells.height };

	if (bar->cells.x < 1 || !cells.y || !cells.width)
		return;
	for (int row = 0; row < (frame->graphic ? 1 : min_int(cells.height, MAX_ROWS)); row++)
		draw_cells(bar, cells.x, cells.y + row, frame);
	if (frame->graphic)
		draw_track(bar, cells, frame);
}

/* Rounding up makes up for the error of the division that gave the fraction. */
static int share_of(double fraction)
{
	return fraction > 0 ? min_int(FULL, (int)(fraction * FULL) + 1) : 0;
}

struct drawable *bar_new(struct rectangle cells, double fraction)
{
	struct bar *bar = drawable_new(&bar_widget, sizeof(*bar));

	bar->cells = cells;
	bar->share = share_of(fraction);
	return &bar->drawable;
}

struct drawable *slim_bar_new(struct rectangle cells, double origin, double fraction)
{
	struct bar *bar = (void *)bar_new(cells, fraction);

	bar->origin = share_of(origin);
	bar->is_slim = true;
	return &bar->drawable;
}

int bar_filled_cells(const struct drawable *drawable, int cell_width)
{
	const struct bar *bar = (const void *)drawable;

	return (dots_to(bar->share, bar->cells.width * cell_width, 1) + cell_width - 1) /
	       cell_width;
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
