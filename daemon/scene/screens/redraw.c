#include "scene/screens/redraw.h"

void redraw_reset(struct redraw *redraw, nanos due)
{
	value_unref(redraw->undo.old_value);
	redraw->undo.widget = NULL;
	redraw->undo.old_value = NULL;
	redraw->due = due;
}

static void move_due(struct redraw *redraw, nanos due)
{
	bool moved = due != redraw->due;

	redraw_reset(redraw, due);
	if (moved && redraw->on_due_changed)
		redraw->on_due_changed(redraw->context);
}

void redraw_request(struct redraw *redraw)
{
	move_due(redraw, earlier(redraw->due, time_now(redraw->time) + BATCH_TIME));
}

void redraw_request_for_widget(struct redraw *redraw, const struct widget *widget,
			       struct value *old_value, const struct value *value)
{
	nanos old_due = redraw->due;

	if (redraw->undo.widget != widget) {
		redraw_request(redraw);
		redraw->undo.widget = widget;
		redraw->undo.old_value = old_value;
		redraw->undo.old_due = old_due;
		return;
	}
	value_unref(old_value);
	if (value_equal(value, redraw->undo.old_value))
		move_due(redraw, redraw->undo.old_due);
}
