/* Turns the parts of a message into widgets, for the cells and dots of one display. */
#ifndef SCENE_MESSAGES_MESSAGE_LAYOUT_H
#define SCENE_MESSAGES_MESSAGE_LAYOUT_H

#include "scene/messages/corners.h"
#include "scene/messages/message.h"

/*
 * Widgets take many times the memory of their text, so a display has those of one message at a
 * time.
 */
struct message_layout {
	TAILQ_ENTRY(message_layout) link; /* in its scene's list */
	struct surface surface;
	struct screen *screen; /* has the widgets, and is not in the schedule */
	int ticks_to_read;     /* to scroll or sheet through the slowest part */

	/* What it was made from. Set version to 0 after changing the surface. */
	uint64_t message_serial, version;
	struct corner_marks marks;
};

/* Lays the message out, unless nothing has changed since the last call. */
void message_lay_out(struct message_layout *layout, const struct message *message,
		     const struct corner_marks *marks);

#endif
