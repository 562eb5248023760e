/*
 * Keeps track of the glyphs in a controller's RAM. A slot is never given another glyph while a cell
 * shows it. The driver owns the array of slots, which starts zeroed, and keeps `shown` up to date.
 */
#ifndef PANEL_SLOTS_H
#define PANEL_SLOTS_H

#include "panel/spec.h"

struct slot {
	dots picture;
	bool loaded;
	bool wanted;	      /* by the picture being painted */
	bool shown;	      /* by a cell on the glass */
	uint64_t last_wanted; /* the number of the last paint that wanted it */
};

/* The slot that holds this picture, or -1. */
int slots_find(const struct slot *slots, int count, dots picture);

/* Marks as wanted exactly those loaded slots that these tiles need. Paints are numbered from 1. */
void slots_mark_wanted(struct slot *slots, int count, const struct tile *tiles, int tile_count,
		       uint64_t paint_number);

/*
 * Assigns the least recently wanted slot to the picture and returns it, or -1 if all are wanted or
 * shown. The caller must then write the glyph to the controller.
 */
int slots_assign(struct slot *slots, int count, dots picture, uint64_t paint_number);

/*
 * Marks the slots that no cell shows as empty. Healing does not rewrite those, so their contents
 * cannot be trusted.
 */
void slots_invalidate_hidden(struct slot *slots, int count);

#endif
