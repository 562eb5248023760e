/* A message's bar, which on a graphic display has an outlined track. */
#include "widgets/message_widgets.h"

struct track {
	struct value value;
	int x, y, width, length;
};

static void draw(const struct value *value, const struct area *area, int position,
		 struct frame *frame)
{
	const struct track *track = (const void *)value;
	int cell_width = frame->cell_width, length = track->length * cell_width / area->cell_width;

	frame_put_hbar(frame, track->x, track->y, length);
	if (!frame->graphic)
		return;
	canvas_clear_cells(frame, (struct rectangle){ track->x, track->y, track->width, 1 });
	canvas_track(frame,
		     (struct rectangle){ (track->x - 1) * cell_width,
					 (track->y - 1) * CELL_HEIGHT + 1,
					 track->width * cell_width, CELL_HEIGHT - 2 },
		     length);
}

struct value *track_new(int x, int y, int width, int length)
{
	static const struct widget_type type = { .draw = draw };
	struct track *track = value_new(&type, sizeof(*track));

	track->x = x;
	track->y = y;
	track->width = width;
	track->length = length;
	return &track->value;
}
