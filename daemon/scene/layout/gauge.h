/* Scales bars and plots to their ranges, and turns those of a message into drawables. */
#ifndef SCENE_LAYOUT_GAUGE_H
#define SCENE_LAYOUT_GAUGE_H

#include "scene/layout/metrics.h"
#include "scene/layout/row_ends.h"
#include "scene/messages/content.h"
#include "widgets/dot_widgets.h"

struct range {
	double min, max;
};

/* Returns where a level lies in the range, from 0 to 1. */
double range_fraction(struct range range, double level);

/* Returns the fraction that a chart grows from: that of zero, or else the lower end. */
double range_origin(struct range range);

/* What is filled of a bar or a ring, as fractions of its length. They are equal if nothing is. */
struct fill {
	double origin, level;
};

/*
 * Fills in the ends of a range that are NAN. It then runs from 0 to the level that is furthest from
 * that. Levels that would all be within a dot of each other, such as air pressures, get a range of
 * their own. Those that are NAN do not count.
 */
struct range range_for_levels(struct range given, const double *levels, int count);

/* Writes the range's ends into the shape, and returns the cells that they take. */
int gauge_label_range(struct plot_shape *shape, struct range range);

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
