/*
 * Shares one sheet out among its values. It tries every style in every number of columns, gives
 * each the largest type that fits, and takes the one that reads best. Nothing here depends on a
 * value's present text.
 */
#ifndef SCENE_TYPESET_TILE_GRID_H
#define SCENE_TYPESET_TILE_GRID_H

#include "scene/layout/placement.h"
#include "scene/typeset/composer.h"

enum tile_style {
	TILE_STACKED, /* the label, the text and the chart, from the top down */
	TILE_RING,    /* the text in a ring, if it has a range, and the label below */
	TILE_LINE,    /* the label and the text on one line, over the chart */
	TILE_NOTE,    /* only a text, beside the heading */
};

struct value_tile {
	/* What it needs. Widths are in multiples of the size of their type. */
	float label_width, text_width;
	enum chart wanted_chart;
	bool has_range, may_wrap;

	int sheet;
	enum tile_style style;
	bool is_centred;
	int label_size, text_size;
	enum chart chart; /* CHART_TREND only if it is drawn as a plot */
	struct rectangle box, label_box, text_box, chart_box;
};

/*
 * Places so many tiles in the composer's body. Returns false if the type would be too small to
 * read, but never for one tile.
 */
bool tile_grid_arrange(const struct composer *composer, struct value_tile *tiles, int count);

#endif
