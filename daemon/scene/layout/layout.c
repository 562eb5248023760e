#include "scene/layout/layout.h"

#include "widgets/types.h"

#include <stdio.h>
#include <stdlib.h>

void layout_init(struct layout *layout, struct screen_context *context)
{
	*layout = (struct layout){ .screen = screen_new(context, NULL, "layout") };
	layout->screen->is_layout = true;
}

void layout_clear(struct layout *layout)
{
	screen_free(layout->screen);
	free(layout->page_view);
}

void layout_set_metrics(struct layout *layout, const struct metrics *metrics)
{
	struct screen *screen = layout->screen;

	/* A screen starts with the size of the first display. */
	screen_set_widget(screen, screen->root,
			  frame_widget_new(1, 1, metrics->columns, metrics->rows, metrics->rows, 0),
			  0);
	if (metrics->columns != layout->metrics.columns || metrics->rows != layout->metrics.rows)
		screen_reset(screen);
	layout->metrics = *metrics;
	layout->version = 0;
}

nanos layout_update(struct layout *layout, struct screen *screen)
{
	if (layout->source_serial != screen->serial) {
		screen_reset(layout->screen);
		layout->source_serial = screen->serial;
		layout->version = 0;
		layout->sheets = (struct sheet_position){ 0 };
		free(layout->page_view);
		layout->page_view = NULL;
	}
	return screen->source->lay_out(screen, layout);
}

void layout_put(struct layout *layout, const char *kind, int number, struct drawable *drawable)
{
	char id[24];

	snprintf(id, sizeof(id), "%s%d", kind, number);
	screen_put(layout->screen, id, drawable);
}
