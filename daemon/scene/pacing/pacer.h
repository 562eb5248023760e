/*
 * A pacer holds what the panel shows of one screen. It takes the screen's changes widget by widget,
 * and changes no widget faster than the response time allows. It holds its own references to the
 * drawables, so it can still be drawn after the screen has been freed.
 */
#ifndef SCENE_PACING_PACER_H
#define SCENE_PACING_PACER_H

#include "scene/pacing/delivery.h"
#include "scene/pacing/sheet_position.h"
#include "scene/screens/screen.h"

struct paced_widget;

/* A zeroed struct is an empty pacer. Release what it holds with pacer_clear(). */
struct pacer {
	struct paced_widget *widgets; /* in the order of drawing */
	int count;
	uint64_t layout_version; /* the screen's, when `widgets` was last rebuilt */
};

struct pacer_input {
	nanos now;
	nanos response_time, tick;
	const struct delivery *delivery;
	bool animations_restart;       /* every one starts when its widget appears */
	struct area area;	       /* the whole display */
	struct sheet_position *sheets; /* for a widget that has several */
};

/* Records which changes have reached the controller. Call it first in each redraw. */
void pacer_note_delivery(struct pacer *pacer, const struct pacer_input *input);

/* Replaces the whole picture with the present contents of screen, without pacing. */
void pacer_switch_screen(struct pacer *pacer, const struct screen *screen,
			 const struct pacer_input *input);

/*
 * Takes the changes that are due from screen, which must be the one last passed to
 * pacer_switch_screen(). Lowers *due to the time of the next change, and returns whether the
 * picture may have changed.
 */
bool pacer_update(struct pacer *pacer, const struct screen *screen, const struct pacer_input *input,
		  nanos *due);

/* Draws the widgets over what frame holds, and records in it which widget drew each cell. */
void pacer_draw(const struct pacer *pacer, struct frame *frame);

/* Adds the shapes of the widgets that have any. */
void pacer_paint(const struct pacer *pacer, struct image *image);

/* Drops the references and frees the memory that the pacer holds, leaving it empty. */
void pacer_clear(struct pacer *pacer);

#endif
