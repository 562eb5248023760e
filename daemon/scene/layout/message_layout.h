/* Turns the parts of a message into widgets, for the cells and dots of one display. */
#ifndef SCENE_LAYOUT_MESSAGE_LAYOUT_H
#define SCENE_LAYOUT_MESSAGE_LAYOUT_H

#include "render/tab_stops.h"
#include "scene/incidents/alerts.h"
#include "scene/layout/layout.h"

/* Whether a row hides the body there, because it is set or has been cleared. */
bool message_covers_row(const struct message *message, int row);

/* The same for any of the first so many. */
bool message_has_rows(const struct message *message, int rows);

/* Widens the columns for the body and so many rows. */
void message_measure_columns(const struct message *message, int rows, struct tab_stops *stops);

/* Returns when the age in them changes, or NEVER. */
nanos message_choose_marks(const struct message *message, struct alert_place place,
			   struct corner_marks *marks);

/* Returns whether the message or its marks differ from the last call, and notes them. */
bool message_take_changes(struct layout *layout, const struct message *message,
			  const struct corner_marks *marks);

/*
 * Lays the message out in cells, unless nothing has changed since the last call. Returns when its
 * age changes, or NEVER.
 */
nanos message_lay_out(struct layout *layout, const struct message *message,
		      struct alert_place place);

#endif
