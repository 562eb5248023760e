/* Turns the bar or graph of a message into a widget's value. */
#ifndef SCENE_MESSAGES_GAUGE_H
#define SCENE_MESSAGES_GAUGE_H

#include "scene/messages/message.h"

/*
 * Returns a new reference to the gauge in `width` cells from column x of row y, or NULL if the part
 * has neither a bar nor a graph.
 */
struct value *gauge_new(const struct screen_context *context, const struct content *part, int x,
			int y, int width);

#endif
