/* Lays a message's text out for a graphic display, as large as it fits or at a given size. */
#ifndef SCENE_MESSAGES_LARGE_LAYOUT_H
#define SCENE_MESSAGES_LARGE_LAYOUT_H

#include "render/tab_stops.h"
#include "scene/messages/message.h"

struct large_request {
	const struct screen_context *context;
	const struct tab_stops *stops;
	const struct content *part;
	int row;	  /* the part's: text in a row is not centred, and is one line high */
	bool has_heading; /* the first line is inverted */
	bool has_corner;  /* the last row is kept free */
};

/*
 * Returns a new reference to the widget's value, and raises *ticks to the time that it takes to
 * read. Returns NULL if the part has no size and does not fit on one page at any.
 */
struct value *large_layout(const struct large_request *request, int *ticks);

#endif
