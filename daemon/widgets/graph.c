/* The graph widget: one column of cells for each value, with the newest on the right. */
#include "proto/number.h"
#include "widgets/types.h"

#include <string.h>

struct graph {
	struct value value;
	int x, y, width, height, count;
	uint32_t levels[];
};

/* Only the last `width` levels are kept. */
static struct value *graph_new(int x, int y, int width, int height, const uint32_t *levels,
			       int count)
{
	int kept = min_int(count, width);
	struct graph *graph = value_new_text(&graph_widget, offsetof(struct graph, levels),
					     levels + count - kept, kept);

	graph->x = x;
	graph->y = y;
	graph->width = width;
	graph->height = height;
	graph->count = kept;
	return &graph->value;
}

static struct value *parse(struct widget_input *input)
{
	/* Each value but the last takes at least a digit and a comma of the line. */
	uint32_t levels[MAX_LINE / 2 + 1];
	int coords[4], count = 0;

	if (!widget_input_coords(input, coords, COUNT(coords)))
		return NULL;
	for (const char *at = input->word[4]; *at && count < COUNT(levels);) {
		size_t digits = strspn(at, "0123456789");
		int level = number_leading(at);

		at += digits;
		if (!digits || (*at && *at != ',') || level > MAX_GRAPH_LEVEL)
			return widget_input_fail(input,
						 "Invalid values: give whole numbers from 0 to "
						 "1000 with commas between, such as 0,250,1000");
		levels[count++] = (uint32_t)level;
		if (*at == ',')
			at++;
	}
	return graph_new(coords[0], coords[1], coords[2], coords[3], levels, count);
}

static void draw(const struct value *value, const struct area *area, int position,
		 struct frame *frame)
{
	const struct graph *graph = (const void *)value;
	int first = area->left + graph->x + graph->width - graph->count;
	int bottom = area->top + graph->y + graph->height - 1;

	if (graph->x < 1 || graph->y < 1)
		return;
	for (int i = 0; i < graph->count && first + i <= frame->columns; i++) {
		int64_t scaled = (int64_t)graph->levels[i] * graph->height * CELL_HEIGHT;

		frame_put_vbar(frame, first + i, bottom,
			       (int)((scaled + MAX_GRAPH_LEVEL / 2) / MAX_GRAPH_LEVEL));
	}
}

const struct widget_type graph_widget = {
	.name = "graph",
	.min_words = 5,
	.max_words = 5,
	.parse = parse,
	.draw = draw,
};
