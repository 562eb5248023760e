#include "scene/layout/layout.h"

#include "widgets/types.h"

#include <stdio.h>
#include <stdlib.h>

#define ID_SIZE 24

void layout_init(struct layout *layout, struct screen_context *context)
{
	*layout = (struct layout){ .screen = screen_new(context, NULL, "layout") };
	layout->screen->is_layout = true;
}

void layout_clear(struct layout *layout)
{
	screen_free(layout->screen);
	free(layout->plan);
}

void layout_set_metrics(struct layout *layout, const struct metrics *metrics)
{
	struct screen *screen = layout->screen;

	/* A screen starts with the size of the first display. */
	screen_set_widget(screen, screen->root,
			  frame_widget_new(1, 1, metrics->columns, metrics->rows, metrics->rows, 0),
			  0);
	if (metrics->columns != layout->metrics.columns || metrics->rows != layout->metrics.rows)
		layout_start_picture(layout);
	layout->metrics = *metrics;
	layout->version = 0;
}

void layout_start_picture(struct layout *layout)
{
	screen_reset(layout->screen);
	layout->figures = 0;
}

static void start_afresh(struct layout *layout, bool is_typeset)
{
	layout_start_picture(layout);
	layout->is_typeset = is_typeset;
	layout->version = 0;
	layout->sheets_began_at = NEVER;
	layout->sheets = (struct sheet_position){ 0 };
	free(layout->plan);
	layout->plan = NULL;
}

nanos layout_update(struct layout *layout, struct screen *screen)
{
	if (layout->source_serial != screen->serial)
		start_afresh(layout, false);
	layout->source_serial = screen->serial;
	return screen->source->lay_out(screen, layout);
}

void layout_forget(struct layout *layout)
{
	layout->source_serial = 0;
}

bool layout_stands_in_for(const struct layout *layout, const struct screen *screen)
{
	return screen->source->lay_out && (layout->is_typeset || !screen->source->has_own_widgets);
}

void layout_set_typeset(struct layout *layout, bool is_typeset)
{
	if (layout->is_typeset != is_typeset)
		start_afresh(layout, is_typeset);
}

static const char *make_id(const char *kind, int number, char id[ID_SIZE])
{
	snprintf(id, ID_SIZE, "%s%d", kind, number);
	return id;
}

bool layout_has(const struct layout *layout, const char *kind, int number)
{
	return screen_find_widget(layout->screen, make_id(kind, number, (char[ID_SIZE]){ 0 }));
}

void layout_put(struct layout *layout, const char *kind, int number, struct drawable *drawable)
{
	screen_put(layout->screen, make_id(kind, number, (char[ID_SIZE]){ 0 }), drawable);
}
