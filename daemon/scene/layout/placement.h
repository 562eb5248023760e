/* The ways in which a value's label, text and chart can share a box of cells. */
#ifndef SCENE_LAYOUT_PLACEMENT_H
#define SCENE_LAYOUT_PLACEMENT_H

#include "render/canvas.h"
#include "scene/layout/metrics.h"

#define MIN_LABEL_CELLS 3
#define MAX_SHORT_TEXT 9 /* characters; all texts of a page up to this length have one size */
#define ROWS_OF_A_TALL_DISPLAY 12

enum arrangement {
	IN_LINE,	   /* the label, the text and the chart, from left to right */
	CHART_UNDER_LABEL, /* and large text to the right of both */
	CHART_BELOW,	   /* the label and the text share a line */
	STACKED,	   /* each has lines of its own */
	ARRANGEMENT_COUNT,
};

struct value_style {
	enum arrangement arrangement;
	int scale, label_scale;
};

enum chart {
	CHART_NONE,
	CHART_BAR,
	CHART_TREND, /* a plot if it gets several rows or the value has no range, and else a bar */
	CHART_PLOT,  /* that the sender has asked for */
};

/* What a value needs. None of it changes with the value's text. */
struct needs {
	int label_length;
	int text_length, roomy_length; /* as in struct text_room */
	enum chart chart;
};

/* How a value would do in a box of some width. */
struct suitability {
	bool holds_text;
	int cut; /* characters that its label loses */
	bool has_chart;
	int rows;
	int seam; /* so many of its rows may be above the gap of two-colour glass, or 0 */
};

struct placement {
	struct needs needs;
	int sheet;
	struct rectangle box;
	struct value_style style;
	bool has_chart;

	/* Within the box. A longer text may take cells from the label, and from the chart in line.
	 */
	struct rectangle label, text, chart;
};

struct suitability placement_try(const struct metrics *metrics, const struct needs *needs,
				 struct value_style style, int width);

/* Sets the rectangles within the boxes of one sheet, so that those below one another line up. */
void placements_divide(const struct metrics *metrics, struct placement *placements, int count);

#endif
