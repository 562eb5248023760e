/* Keeps track of the glyphs in a controller's RAM. A slot that some cell shows is never rewritten.
 */
#ifndef PANEL_SLOTS_H
#define PANEL_SLOTS_H

#include "panel/spec.h"

struct slot {
	dots picture;
	bool loaded;
	bool wanted; /* by the picture being painted */
	bool shown;  /* by a cell on the glass */
	uint64_t last_wanted;
};

/* The slot that holds this picture, or -1. */
int slots_find(const struct slot *slots, int count, dots picture);

/* Marks the loaded slots that these tiles need. paint counts up from 1. */
void slots_mark_wanted(struct slot *slots, int count, const struct tile *tiles, int tile_count,
		       uint64_t paint_number);

/* Gives the picture the slot that has been idle longest. -1 if all are wanted or shown. */
int slots_assign(struct slot *slots, int count, dots picture, uint64_t paint_number);

/* Forgets the slots that are out of sight, since healing does not rewrite those. */
void slots_invalidate_hidden(struct slot *slots, int count);

#endif
