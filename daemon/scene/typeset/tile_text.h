/* Measures and draws the text of a value: a large number with a smaller unit, or words. */
#ifndef SCENE_TYPESET_TILE_TEXT_H
#define SCENE_TYPESET_TILE_TEXT_H

#include "scene/pages/value.h"
#include "scene/typeset/tile_grid.h"

/* Sets the tile's text_width and may_wrap, from the value's room and not from its present text. */
void tile_text_measure(const struct composer *composer, const struct value *value,
		       struct value_tile *tile);

/* A text that has outgrown its box gets smaller type, then more lines, and at last it scrolls. */
void tile_text_add(struct composer *composer, const struct value_tile *tile, const char *shown,
		   uint32_t colour);

/* Returns the ticks that it would take to scroll to its end, or 0. */
int tile_text_ticks(const struct composer *composer, const struct value_tile *tile,
		    const char *shown);

#endif
