/* The proportions within a tile: how much room its label, text and chart take in each style. */
#ifndef SCENE_TYPESET_TILE_PARTS_H
#define SCENE_TYPESET_TILE_PARTS_H

#include "scene/typeset/tile_grid.h"

/* What the tiles of a sheet have in common. */
struct tile_design {
	enum tile_style style;
	bool plots_trends, wraps_texts;
	bool is_cramped; /* even a long text has to share a line with its label */

	int size, label_size; /* the first is that of every text that is not long */
	int diameter;	      /* of rings */
	int leading;	      /* the least space between rows */
	bool is_centred;
};

/* Those of a row, which are the greatest that any of its tiles needs. */
struct tile_heights {
	int label, text, chart;
	int line; /* the label and the text side by side */
	bool has_plot, has_ring;
};

/* A long text, such as an address or a title, has a size of its own. */
bool tile_is_long(const struct value_tile *tile);

bool tile_has_plot(const struct tile_design *design, const struct value_tile *tile);

/* Gives the design a size, and what follows from that for these tiles. */
void tile_design_resize(const struct composer *composer, struct tile_design *design, int size,
			const struct value_tile *tiles, int count);

/* Lowers the size of all labels, as far as it can go, for this one to fit a tile of this width. */
void tile_design_fit_label(const struct composer *composer, struct tile_design *design,
			   const struct value_tile *tile, int width);

/*
 * Sets the tile's style, sizes, chart and widths, and raises the heights to what it needs. Returns
 * false if its text or its ring is too wide.
 */
bool tile_measure(const struct composer *composer, const struct tile_design *design,
		  struct value_tile *tile, int width, struct tile_heights *heights);

/* For a tile that has been measured. */
bool tile_scrolls(const struct composer *composer, const struct value_tile *tile);

int tile_height(const struct tile_design *design, const struct tile_heights *heights);

/* Sets the rectangles of a tile that has been measured. The box needs no height. */
void tile_divide(const struct composer *composer, const struct tile_design *design,
		 const struct tile_heights *heights, struct rectangle box, struct value_tile *tile);

#endif
