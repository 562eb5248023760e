/* Text that has been wrapped for one scale of large letters. */
#ifndef SCENE_LAYOUT_TEXT_BLOCK_H
#define SCENE_LAYOUT_TEXT_BLOCK_H

#include "render/wrap.h"
#include "scene/layout/metrics.h"

struct text_block {
	struct wrapped text; /* has no lines if the text is empty; free its codes with free() */
	const struct metrics *metrics;
	int columns, scale;
};

/* Wraps text into a width in dots. */
struct text_block text_block_wrap(const struct metrics *metrics, const char *text, int width,
				  int scale, const struct tab_stops *stops);

const uint32_t *text_block_line(const struct text_block *block, int line);

/* The characters of a line, without its padding. */
int text_block_length(const struct text_block *block, int line);

/* The dots from the top of line `first` to the lowest dot of the line before `end`. */
int text_block_height(const struct text_block *block, int first, int end);

/* Whether no word is split, nor a line if the text, which the block was made from, is a table. */
bool text_block_is_readable(const struct text_block *block, const char *text);

#endif
