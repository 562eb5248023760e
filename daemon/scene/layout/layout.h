/*
 * The widgets of the current message or page, for the cells and dots of one display. Widgets take
 * many times the memory of their text, so a display has those of one screen at a time.
 */
#ifndef SCENE_LAYOUT_LAYOUT_H
#define SCENE_LAYOUT_LAYOUT_H

#include "scene/layout/corners.h"
#include "scene/pacing/sheet_position.h"

struct layout {
	TAILQ_ENTRY(layout) link; /* in its scene's list */
	struct metrics metrics;
	struct screen *screen; /* has the widgets, and is not in the schedule */
	int ticks_to_read;     /* the length of a turn that shows all of it */
	struct sheet_position sheets;

	/* What it was made from. The version is 0 if the widgets have to be made afresh. */
	uint64_t source_serial, version;
	struct corner_marks marks;   /* of a message */
	struct page_view *page_view; /* owned; of a page, or NULL */
};

/* Borrows context until layout_clear(). Call layout_set_metrics() next. */
void layout_init(struct layout *layout, struct screen_context *context);
void layout_clear(struct layout *layout);

/* Copies *metrics. */
void layout_set_metrics(struct layout *layout, const struct metrics *metrics);

/* Has the screen's source lay it out. Returns when to call again, or NEVER. */
nanos layout_update(struct layout *layout, struct screen *screen);

/* Sets the widget whose id is made of kind and number. Takes over the reference to drawable. */
void layout_put(struct layout *layout, const char *kind, int number, struct drawable *drawable);

#endif
