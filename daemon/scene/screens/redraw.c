#include "scene/screens/redraw.h"

void redraw_reset(struct redraw *redraw, nanos due)
{
	drawable_unref(redraw->undo.old_drawable);
	redraw->undo.widget = NULL;
	redraw->undo.old_drawable = NULL;
	redraw->due = due;
}

static void move_due(struct redraw *redraw, nanos due)
{
	bool moved = due != redraw->due;

	redraw_reset(redraw, due);
	if (moved && redraw->on_due_changed)
		redraw->on_due_changed(redraw->context);
}

void redraw_request_within(struct redraw *redraw, nanos delay)
{
	move_due(redraw, earlier(redraw->due, time_now(redraw->time) + delay));
}

void redraw_request(struct redraw *redraw)
{
	redraw_request_within(redraw, BATCH_TIME);
}

void redraw_request_for_widget(struct redraw *redraw, const struct widget *widget,
			       struct drawable *old_drawable, const struct drawable *drawable)
{
	nanos old_due = redraw->due;

	if (redraw->undo.widget != widget) {
		redraw_request(redraw);
		redraw->undo.widget = widget;
		redraw->undo.old_drawable = old_drawable;
		redraw->undo.old_due = old_due;
		return;
	}
	drawable_unref(old_drawable);
	if (drawable_equal(drawable, redraw->undo.old_drawable))
		move_due(redraw, redraw->undo.old_due);
}
