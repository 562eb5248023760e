/*
 * Paces the cells of one display. Each widget is already paced by itself; this covers the cells
 * that pass from one widget to another, or from one screen to the next.
 */
#ifndef SCENE_PACING_CELL_PACER_H
#define SCENE_PACING_CELL_PACER_H

#include "render/frame.h"
#include "scene/pacing/delivery.h"

/* A zeroed struct stands for a display whose cells have never changed. It owns no memory. */
struct cell_pacer {
	struct frame shown;
	nanos last_change_at; /* of any cell */
	struct last_change cells[MAX_CELLS];
};

/* Records which changes have reached the controller. Call it first in each redraw. */
void cell_pacer_note_delivery(struct cell_pacer *pacer, const struct delivery *delivery, nanos now);

/*
 * Copies `wanted` to pacer->shown, except for widgets that would change a cell before its response
 * time has passed. Such a widget is held back as a whole, so that it never shows a mix of two
 * values. Returns when to try again, or NEVER if nothing was held back.
 */
nanos cell_pacer_show(struct cell_pacer *pacer, const struct frame *wanted,
		      const struct delivery *delivery, nanos now, nanos response_time);

#endif
