/*
 * Constructors for large text, a bar and a plot, which draw with dots where the display has them.
 * Messages, pages and the protocol's widgets of those kinds share them. Each returns a new
 * reference, and copies what its arguments point to.
 */
#ifndef WIDGETS_DOT_WIDGETS_H
#define WIDGETS_DOT_WIDGETS_H

#include "render/canvas.h"
#include "widgets/widget.h"

/* A bar in a track that fills these cells. fraction is from 0 to 1, and only 1 fills the track. */
struct drawable *bar_new(struct rectangle cells, double fraction);

/* The same from an origin, to the right or the left. It keeps clear of an inversion below it. */
struct drawable *slim_bar_new(struct rectangle cells, double origin, double fraction);

/* Returns how many cells of a character display the bar reaches into. */
int bar_filled_cells(const struct drawable *drawable, int cell_width);

#define PLOT_LABEL_SIZE 12

struct plot_shape {
	struct rectangle cells; /* of the plot itself */
	int blank_from_row; /* if not 0, whole rows are blanked from here down to the plot's end */
	char top_label[PLOT_LABEL_SIZE],
		bottom_label[PLOT_LABEL_SIZE]; /* to its right; may be empty */
	uint32_t origin; /* the level that the columns grow from, up or down */
};

/* Levels are from 0 to MAX_GRAPH_LEVEL, oldest first. The lowest is drawn one dot high. */
struct drawable *plot_new(const struct plot_shape *shape, const uint32_t *levels, int count);

/* Returns the columns that fit. cell_width is 0 on a character display, which has one a cell. */
int plot_columns(int cells, bool has_labels, int cell_width);

/* Returns the height in dots of a column at this level. */
int plot_height(uint32_t level, int full_height);

/* Positions are in dots from the text's first cell. */
struct placed_glyph {
	uint32_t code;
	int16_t x, y, sheet;
	uint8_t scale;
	bool inverted;
};

struct large_text_shape {
	int x, y;	 /* of its first cell */
	int width, rows; /* that it covers; the width is in dots */
	int sheets, ticks_per_sheet;
	struct rectangle heading; /* is inverted, on the first sheet; may be zeroed */

	/* The characters that its cells keep, for the reports and for a character display. */
	int caption_width, caption_rows; /* on each sheet */
};

/* caption has the rows of every sheet. */
struct drawable *large_text_new(const struct large_text_shape *shape, const uint32_t *caption,
				const struct placed_glyph *glyphs, int count);

/*
 * This goes over what has been drawn. What it leaves out reaches to the bottom of its box. Its
 * margin is a row of dots above the box, because letters reach the top of their cells.
 */
struct drawable *inversion_new(struct rectangle box, struct rectangle left_out, bool has_margin);

/* A thin line through the middle of these cells, for a graphic display. */
struct drawable *rule_new(struct rectangle cells);

#endif
