/* Adds bars, rings and plots to a figure. */
#ifndef SCENE_TYPESET_CHARTS_H
#define SCENE_TYPESET_CHARTS_H

#include "scene/layout/gauge.h"
#include "scene/typeset/composer.h"

/* A ring is open at the bottom, so it takes only this many hundredths of its diameter. */
#define RING_HEIGHT_PERCENT 87

void chart_add_bar(struct composer *composer, struct rectangle box, struct fill fill,
		   enum tone tone);

/* The box is a square. */
void chart_add_ring(struct composer *composer, struct rectangle box, struct fill fill,
		    enum tone tone);

struct plot_levels {
	const double *levels; /* the oldest first; NAN where not known */
	int count;	      /* at least 1; they are spread over the width */
	struct range given;   /* an end that is NAN follows from the levels */
	bool may_have_labels;
};

void chart_add_plot(struct composer *composer, struct rectangle box, const struct plot_levels *plot,
		    enum tone tone);

/* Adds a figure with whichever of a bar and a graph a part of a message has. */
void chart_add_gauges(struct composer *composer, const struct content *part, struct rectangle bar,
		      struct rectangle graph);

#endif
