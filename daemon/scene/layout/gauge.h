/* Turns the bar and the graph of a message into drawables. */
#ifndef SCENE_LAYOUT_GAUGE_H
#define SCENE_LAYOUT_GAUGE_H

#include "scene/layout/metrics.h"
#include "scene/layout/row_ends.h"
#include "scene/messages/content.h"

/*
 * Each returns a new reference to one that fills these cells, or NULL if the part has none. It
 * notes in ends how far it reaches.
 */
struct drawable *gauge_new_bar(const struct metrics *metrics, const struct content *part,
			       struct rectangle cells, struct row_ends *ends);

/* It blanks whole rows from blank_from_row down, so that a tall one covers the body. */
struct drawable *gauge_new_graph(const struct metrics *metrics, const struct content *part,
				 struct rectangle cells, int blank_from_row, struct row_ends *ends);

#endif
