/* Turns the bar or graph of a message into a widget's value. */
#ifndef SCENE_MESSAGES_GAUGE_H
#define SCENE_MESSAGES_GAUGE_H

#include "scene/messages/message.h"

/*
 * Where a gauge goes: in this row, from column `left` to column `right`. A tall graph goes on
 * below.
 */
struct gauge_place {
	int row, left, right;
	int height;
};

/* Returns a new reference to the gauge, or NULL if the part has neither a bar nor a graph. */
struct value *gauge_new(const struct screen_context *context, const struct content *part,
			struct gauge_place place);

/* Returns how many of `width` dots the part's bar fills. */
int gauge_bar_length(const struct content *part, int width);

#endif
