/*
 * What the glass shows of one screen. It follows the screen widget by widget, never changing one
 * faster than the crystal can, and keeps its picture if the screen goes away.
 */
#ifndef SCENE_STAGE_H
#define SCENE_STAGE_H

#include "scene/pacing.h"
#include "scene/screen.h"

struct actor;

/* All zeroes is an empty stage. */
struct stage {
	struct actor *actors; /* in the order of drawing */
	int count;
	uint64_t layout; /* the screen's, when the actors were matched to its widgets */
};

struct pace {
	nanos now;
	nanos response_time, tick;
	const struct delivery *delivery;
	struct area area; /* the whole display */
};

/* Call first in each round. */
void stage_note_delivery(struct stage *stage, const struct pace *pace);

/* Replaces the whole picture. */
void stage_cut(struct stage *stage, const struct screen *screen, const struct pace *pace);

/*
 * Takes the changes that are due from the screen last cut to, and lowers *due to the next.
 * Returns whether the picture may have changed.
 */
bool stage_follow(struct stage *stage, const struct screen *screen, const struct pace *pace,
		  nanos *due);

void stage_draw(const struct stage *stage, struct frame *frame);
void stage_clear(struct stage *stage);

#endif
