/* Turns the parts of a message into widgets, for the cells and dots of one display. */
#ifndef SCENE_LAYOUT_MESSAGE_LAYOUT_H
#define SCENE_LAYOUT_MESSAGE_LAYOUT_H

#include "scene/incidents/alerts.h"
#include "scene/layout/layout.h"

/*
 * Lays the message out, unless nothing has changed since the last call. Returns when its age
 * changes, or NEVER.
 */
nanos message_lay_out(struct layout *layout, const struct message *message,
		      struct alert_place place);

#endif
