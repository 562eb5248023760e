/*
 * The plot and graph widgets: a column for each value, the newest on the right. On a graphic
 * display a plot's columns are of dots. Otherwise, and always in a graph, they are of cells.
 */
#include "proto/number.h"
#include "widgets/dot_widgets.h"
#include "widgets/types.h"

#include <stdlib.h>
#include <string.h>

#define LABEL_GAP 2
#define SCALE_DOT_SPACING 4
#define MAX_CELL_WIDTH 8

struct plot {
	struct drawable drawable;
	struct plot_shape shape;
	int count;
	uint32_t levels[];
};

static int scale_level(int64_t level, int height)
{
	return (int)((level * height + MAX_GRAPH_LEVEL / 2) / MAX_GRAPH_LEVEL);
}

int plot_columns(int cells, bool has_labels, int cell_width)
{
	return cell_width ? max_int(0, cells * cell_width - (has_labels ? LABEL_GAP : 0)) : cells;
}

int plot_height(uint32_t level, int full_height)
{
	return 1 + scale_level(level, full_height - 1);
}

/*
 * Returns the height in dots of the value that is `age` before the newest, or 0 if there is none.
 */
static int column_height(const struct plot *plot, int age, int full_height)
{
	uint32_t level = age < plot->count ? plot->levels[plot->count - 1 - age] : NO_GRAPH_LEVEL;

	if (level == NO_GRAPH_LEVEL || !full_height)
		return 0;
	return plot->drawable.type == &graph_widget ? scale_level(level, full_height)
						    : plot_height(level, full_height);
}

static void put_label(struct frame *frame, const char *label, int x, int y)
{
	for (; *label; label++)
		frame_put_char(frame, x++, y, *label);
}

/* Dots of a column, counted up from the plot's bottom. It is empty if low equals high. */
struct stretch {
	int low, high;
};

/* A column runs from the origin, which it includes, to its level. */
static struct stretch column_stretch(const struct plot *plot, int age, int full_height)
{
	int height = column_height(plot, age, full_height),
	    origin = plot_height(plot->shape.origin, full_height);

	if (!height)
		return (struct stretch){ 0, 0 };
	return (struct stretch){ min_int(height, origin) - 1, max_int(height, origin) };
}

static void put_floating_column(struct frame *frame, int x, struct rectangle cells,
				struct stretch lit)
{
	for (int row = lit.low / CELL_HEIGHT; row * CELL_HEIGHT < lit.high; row++) {
		int low = max_int(lit.low - row * CELL_HEIGHT, 0),
		    high = min_int(lit.high - row * CELL_HEIGHT, CELL_HEIGHT);

		frame_put_dots(frame, x, cells.y + cells.height - 1 - row,
			       dots_in_rows(dots_from_left(frame->cell_width, frame->cell_width),
					    CELL_HEIGHT - high, high - low),
			       ROLE_VBAR);
	}
}

static void draw_cells(const struct plot *plot, struct rectangle cells, int values_per_cell,
		       struct frame *frame)
{
	for (int i = 0; i < cells.width && i * values_per_cell < plot->count; i++) {
		struct stretch lit =
			column_stretch(plot, i * values_per_cell, cells.height * CELL_HEIGHT);
		int x = cells.x + cells.width - 1 - i;

		if (lit.low)
			put_floating_column(frame, x, cells, lit);
		else
			frame_put_vbar(frame, x, cells.y + cells.height - 1, lit.high);
	}
}

/*
 * The top row of dots stays free, as a gap below whatever is above. A dotted line marks the top of
 * the scale.
 */
static void draw_dots(const struct plot *plot, struct rectangle cells, struct frame *frame)
{
	int left = (cells.x - 1) * frame->cell_width,
	    width = plot_columns(cells.width, *plot->shape.top_label, frame->cell_width);
	int bottom = (cells.y - 1 + cells.height) * CELL_HEIGHT,
	    height = cells.height * CELL_HEIGHT - 1;

	canvas_clear_cells(frame, cells);
	for (int age = 0; age < min_int(width, plot->count); age++) {
		struct stretch lit = column_stretch(plot, age, height);

		canvas_fill(frame,
			    (struct rectangle){ left + width - 1 - age, bottom - lit.high, 1,
						lit.high - lit.low },
			    true);
	}
	canvas_fill(frame,
		    (struct rectangle){ left, bottom - plot_height(plot->shape.origin, height),
					width, 1 },
		    true);
	for (int x = left + (width - 1) % SCALE_DOT_SPACING;
	     cells.height > 1 && x < min_int(left + width, frame->columns * frame->cell_width);
	     x += SCALE_DOT_SPACING)
		canvas_fill(frame, (struct rectangle){ x, bottom - height, 1, 1 }, true);
}

static void draw(const struct drawable *drawable, const struct area *area, int position,
		 struct frame *frame)
{
	const struct plot *plot = (const void *)drawable;
	struct rectangle cells = plot->shape.cells;
	bool by_dots = frame->graphic && drawable->type == &plot_widget;

	cells.y = area_row(area, cells.y);
	if (cells.x < 1 || !cells.y || !cells.height)
		return;
	cells.x += area->left;
	for (int y = plot->shape.blank_from_row; y && y < cells.y + cells.height; y++)
		for (int x = 1; x <= frame->columns; x++)
			frame_put_char(frame, x, y, ' ');
	put_label(frame, plot->shape.top_label, cells.x + cells.width, cells.y);
	put_label(frame, plot->shape.bottom_label, cells.x + cells.width,
		  cells.y + cells.height - 1);
	draw_cells(plot, cells, by_dots ? frame->cell_width : 1, frame);
	if (by_dots)
		draw_dots(plot, cells, frame);
}

/* Keeps only the levels that some display could show. */
static struct drawable *make_drawable(const struct widget_type *type,
				      const struct plot_shape *shape, const uint32_t *levels,
				      int count)
{
	int kept = min_int(count, shape->cells.width * (type == &plot_widget ? MAX_CELL_WIDTH : 1));
	struct plot *plot =
		drawable_new_text(type, offsetof(struct plot, levels), levels + count - kept, kept);

	/* Values are compared byte for byte, so what follows the labels is not copied. */
	plot->shape.cells = shape->cells;
	plot->shape.blank_from_row = shape->blank_from_row;
	plot->shape.origin = shape->origin;
	memcpy(plot->shape.top_label, shape->top_label, strlen(shape->top_label));
	memcpy(plot->shape.bottom_label, shape->bottom_label, strlen(shape->bottom_label));
	plot->count = kept;
	return &plot->drawable;
}

struct drawable *plot_new(const struct plot_shape *shape, const uint32_t *levels, int count)
{
	return make_drawable(&plot_widget, shape, levels, count);
}

/* In a plot, a dash is a value that is not known. */
static struct drawable *parse_levels(struct widget_input *input, const struct widget_type *type)
{
	/* Each value but the last takes at least a digit and a comma of the line. */
	uint32_t *levels = must(malloc((strlen(input->word[4]) / 2 + 1) * sizeof(*levels)));
	struct drawable *drawable = NULL;
	int coords[4], count = 0;

	for (const char *at = input->word[4]; *at && !input->error; at += *at == ',') {
		bool is_unknown = *at == '-' && type == &plot_widget;
		size_t length = is_unknown ? 1 : strspn(at, "0123456789");
		int level = number_leading(at);

		at += length;
		if (!length || (*at && *at != ',') || level > MAX_GRAPH_LEVEL)
			widget_input_fail(input, "Invalid values: give whole numbers from 0 to "
						 "1000 with commas between, such as 0,250,1000");
		levels[count++] = is_unknown ? NO_GRAPH_LEVEL : (uint32_t)level;
	}
	if (widget_input_coords(input, coords, COUNT(coords)) && !input->error)
		drawable = make_drawable(
			type,
			&(struct plot_shape){ { coords[0], coords[1], coords[2], coords[3] } },
			levels, count);
	free(levels);
	return drawable;
}

static struct drawable *parse_plot(struct widget_input *input)
{
	return parse_levels(input, &plot_widget);
}

static struct drawable *parse_graph(struct widget_input *input)
{
	return parse_levels(input, &graph_widget);
}

const struct widget_type plot_widget = {
	.name = "plot",
	.min_words = 5,
	.max_words = 5,
	.parse = parse_plot,
	.draw = draw,
};

const struct widget_type graph_widget = {
	.name = "graph",
	.min_words = 5,
	.max_words = 5,
	.parse = parse_graph,
	.draw = draw,
};
