/* The sizes of one display and of its type. A layout takes every width and height from here. */
#ifndef SCENE_LAYOUT_METRICS_H
#define SCENE_LAYOUT_METRICS_H

#include "raster/glass.h"
#include "render/text.h"

struct typeface;

struct metrics {
	int columns, rows, cell_width;
	bool graphic, has_colours;
	bool has_light_ink; /* a dot is lighter than the background */
	int gap_row;	    /* the glass has a gap below this row of cells, or 0 */
	enum text_mode text_mode;

	/* For typeset screens. Without colours, the glass is the grid, a pixel to a dot. */
	struct typeface *typeface; /* borrowed; NULL unless the display is graphic */
	struct pixel_glass glass;
};

/*
 * These measure in dots, for text that is drawn `scale` times as large as the font. Small text that
 * is put into cells takes one cell for each character instead.
 */

/* From the start of one character to that of the next. */
int metrics_advance(const struct metrics *metrics, int scale);

/* The width of so many characters, without the gap after the last. */
int metrics_text_width(const struct metrics *metrics, int length, int scale);

/* From the top of one line to that of the next. */
int metrics_line_height(const struct metrics *metrics, int scale);

/* Returns how many characters fit a width, which is at least one. */
int metrics_characters_in(const struct metrics *metrics, int width, int scale);

/* Returns the cells that so many characters take, at any scale. */
int metrics_text_cells(const struct metrics *metrics, int length, int scale);

/* Returns how many characters fit so many cells, at any scale. */
int metrics_characters_in_cells(const struct metrics *metrics, int cells, int scale);

#endif
