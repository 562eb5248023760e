/* Records when a scene next has to be drawn, and tells the hub when that time changes. */
#ifndef SCENE_SCREENS_REDRAW_H
#define SCENE_SCREENS_REDRAW_H

#include "util/time_source.h"
#include "widgets/widget.h"

/* How long a change waits, so that others sent along with it share one redraw. */
#define BATCH_TIME (2 * MILLISECOND)

struct widget;

struct redraw {
	const struct time_source *time;
	nanos due;			       /* or NEVER */
	void (*on_due_changed)(void *context); /* may be NULL */
	void *context;

	/*
	 * Set while the latest request is for one widget's new drawable, so that the request can be
	 * cancelled.
	 */
	struct {
		const struct widget *widget;
		struct drawable *old_drawable; /* a reference of our own */
		nanos old_due;
	} undo;
};

/* Asks for a redraw after BATCH_TIME, unless one is due sooner. */
void redraw_request(struct redraw *redraw);

/* The same after any delay. */
void redraw_request_within(struct redraw *redraw, nanos delay);

/*
 * Like redraw_request(), for a widget that has changed from old_drawable to drawable. The request
 * is cancelled if the old drawable returns before anything else changes. Takes over the reference
 * to old_drawable, and borrows drawable for the call only.
 */
void redraw_request_for_widget(struct redraw *redraw, const struct widget *widget,
			       struct drawable *old_drawable, const struct drawable *drawable);

/*
 * Replaces all requests with `due`, without calling on_due_changed. Drops the reference in `undo`,
 * so call it before freeing the struct.
 */
void redraw_reset(struct redraw *redraw, nanos due);

#endif
