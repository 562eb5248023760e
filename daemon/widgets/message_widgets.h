/*
 * The widgets that only messages use, which draw with dots where the display has them. Each
 * constructor returns a new reference, and copies what its arguments point to.
 */
#ifndef WIDGETS_MESSAGE_WIDGETS_H
#define WIDGETS_MESSAGE_WIDGETS_H

#include "render/canvas.h"
#include "widgets/widget.h"

/* A bar in a track of `width` cells. length is in dots. */
struct value *track_new(int x, int y, int width, int length);

#define PLOT_LABEL_SIZE 12

struct plot_shape {
	struct rectangle cells; /* of the plot itself */
	int first_row; /* from here down to the plot's end, all that is not its own is blanked */
	bool by_dots;  /* a column of dots for each value, and not one of cells */
	char top_label[PLOT_LABEL_SIZE],
		bottom_label[PLOT_LABEL_SIZE]; /* to its right; may be empty */
};

/* Levels are from 0 to MAX_GRAPH_LEVEL, oldest first. The lowest is drawn one dot high. */
struct value *plot_new(const struct plot_shape *shape, const uint32_t *levels, int count);

struct placed_glyph {
	uint32_t code;
	int16_t x, y, page;
	uint8_t scale;
	bool inverted;
};

/* What large text has besides its glyphs. A rectangle that is zeroed is not drawn. */
struct large_text_shape {
	int columns, rows, cell_width; /* of the display that it was laid out for */
	int first_row, row_count;      /* that it covers */
	int pages, ticks_per_page;
	struct rectangle heading; /* is inverted, on the first page */
	struct rectangle track;
	int bar_length;
};

/*
 * Covers rows of small text with large text, and leaves their characters for the reports. On a
 * mirror of another kind or size it draws nothing, and the small text shows.
 */
struct value *large_text_new(const struct large_text_shape *shape,
			     const struct placed_glyph *glyphs, int count);

#endif
