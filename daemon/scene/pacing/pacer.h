/*
 * What the glass shows of one screen. It follows the screen widget by widget, never changing one
 * faster than the crystal can, and keeps its picture if the screen goes away.
 */
#ifndef SCENE_PACING_PACER_H
#define SCENE_PACING_PACER_H

#include "scene/pacing/delivery.h"
#include "scene/screens/screen.h"

struct paced_widget;

/* All zeroes is an empty stage. */
struct pacer {
	struct paced_widget *widgets; /* in the order of drawing */
	int count;
	uint64_t layout_version; /* the screen's, when the actors were matched to its widgets */
};

struct pacer_input {
	nanos now;
	nanos response_time, tick;
	const struct delivery *delivery;
	struct area area; /* the whole display */
};

/* Call first in each round. */
void pacer_note_delivery(struct pacer *pacer, const struct pacer_input *input);

/* Replaces the whole picture. */
void pacer_switch_screen(struct pacer *pacer, const struct screen *screen,
			 const struct pacer_input *input);

/*
 * Takes the changes that are due from the screen last cut to, and lowers *due to the next.
 * Returns whether the picture may have changed.
 */
bool pacer_update(struct pacer *pacer, const struct screen *screen, const struct pacer_input *input,
		  nanos *due);

void pacer_draw(const struct pacer *pacer, struct frame *frame);
void pacer_clear(struct pacer *pacer);

#endif
