/* The pbar widget: a progress bar between two labels. */
#include "proto/number.h"
#include "widgets/types.h"

#include <string.h>

#define MAX_PROMILLE 1000

struct pbar {
	struct drawable drawable;
	int x, y, width, promille;
	int begin_length, end_length;
	uint32_t labels[]; /* the begin label, followed by the end label */
};

static struct drawable *parse(struct widget_input *input)
{
	struct text labels, end;
	int coords[3];

	if (!widget_input_coords(input, coords, COUNT(coords)))
		return NULL;
	if (input->count > 4) {
		widget_input_text(input, 4, &labels);
		end.length = 0;
	} else {
		text_decode(&labels, "[", 1, TEXT_UNICODE);
		text_decode(&end, "]", 1, TEXT_UNICODE);
	}
	if (input->count > 5)
		widget_input_text(input, 5, &end);
	end.length = min_int(end.length, MAX_TEXT_LENGTH - labels.length);
	memcpy(labels.codes + labels.length, end.codes, (size_t)end.length * sizeof(end.codes[0]));

	struct pbar *bar = drawable_new_text(&pbar_widget, offsetof(struct pbar, labels),
					     labels.codes, labels.length + end.length);

	bar->x = coords[0];
	bar->y = coords[1];
	bar->width = coords[2];
	bar->promille = clamp_int(number_leading(input->word[3]), 0, MAX_PROMILLE);
	bar->begin_length = labels.length;
	bar->end_length = end.length;
	return &bar->drawable;
}

static void draw(const struct drawable *drawable, const struct area *area, int position,
		 struct frame *frame)
{
	const struct pbar *bar = (const void *)drawable;
	int x = area->left + bar->x, y = area_row(area, bar->y);
	int cells = bar->width - bar->begin_length - bar->end_length;

	if (bar->x < 1 || !y)
		return;
	/* If the labels would leave fewer than two cells for the bar, they are omitted. */
	if (cells < 2) {
		cells = bar->width;
	} else {
		frame_put_text(frame, x, y, bar->labels, bar->begin_length);
		x += bar->begin_length;
		frame_put_text(frame, x + cells, y, bar->labels + bar->begin_length,
			       bar->end_length);
	}
	frame_put_hbar(frame, x, y,
		       (int)((int64_t)cells * frame->cell_width * bar->promille / MAX_PROMILLE));
}

const struct widget_type pbar_widget = {
	.name = "pbar",
	.min_words = 4,
	.max_words = 6,
	.parse = parse,
	.draw = draw,
};
