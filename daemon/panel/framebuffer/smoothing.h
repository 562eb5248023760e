/*
 * Works out which pixels of an enlarged dot belong to a letter, from the dot and its eight
 * neighbours.
 */
#ifndef PANEL_FRAMEBUFFER_SMOOTHING_H
#define PANEL_FRAMEBUFFER_SMOOTHING_H

#include "util/base.h"

#define FULL_COVERAGE 16

/* A neighbourhood has a bit for each of the nine dots. dx and dy are from -1 to 1. */
#define NEIGHBOUR(dx, dy) (1U << (3 * ((dy) + 1) + 1 - (dx)))
#define ALL_NEIGHBOURS 0x1ffU

enum letter_weight { WEIGHT_THIN, WEIGHT_THICK, WEIGHT_COUNT };

/* Keeps the results, which are made when they are first needed. Starts zeroed but for scale. */
struct smoothing {
	int scale;
	uint8_t *masks[WEIGHT_COUNT][ALL_NEIGHBOURS + 1];
};

/*
 * Returns scale rows of scale pixels, each from 0 to FULL_COVERAGE. They are valid until
 * smoothing_clear().
 */
const uint8_t *smoothing_mask(struct smoothing *smoothing, enum letter_weight weight,
			      unsigned neighbourhood);

void smoothing_clear(struct smoothing *smoothing);

#endif
