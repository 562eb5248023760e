/*
 * Paces the cells of one display. Each widget is already paced by itself; this covers the cells
 * that pass from one widget to another, or from one screen to the next.
 */
#ifndef SCENE_PACING_CELL_PACER_H
#define SCENE_PACING_CELL_PACER_H

#include "render/frame.h"
#include "scene/pacing/delivery.h"

/* All zeroes is a display whose cells have never changed. */
struct cell_pacer {
	struct frame shown;
	nanos last_change_at; /* of any cell */
	struct last_change cells[MAX_CELLS];
};

/* Call first in each round. */
void cell_pacer_note_delivery(struct cell_pacer *pacer, const struct delivery *delivery, nanos now);

/*
 * Makes `shown` into `wanted`, except for widgets that would change a cell before its response time
 * has passed. Those stay as they were, whole. Returns when the first can go, or NEVER if there is
 * none.
 */
nanos cell_pacer_show(struct cell_pacer *pacer, const struct frame *wanted,
		      const struct delivery *delivery, nanos now, nanos response_time);

#endif
