/* Turns the bar and the graph of a message into widgets' values. */
#ifndef SCENE_MESSAGES_GAUGE_H
#define SCENE_MESSAGES_GAUGE_H

#include "render/canvas.h"
#include "scene/messages/content.h"
#include "scene/messages/surface.h"

/* Each returns a new reference to one that fills these cells, or NULL if the part has none. */
struct drawable *gauge_new_bar(const struct content *part, struct rectangle cells);

/* It blanks whole rows from blank_from_row down, so that a tall one covers the body. */
struct drawable *gauge_new_graph(const struct surface *surface, const struct content *part,
				 struct rectangle cells, int blank_from_row);

#endif
