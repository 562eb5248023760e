/*
 * A pacer holds what the panel shows of one screen. It takes the screen's changes widget by widget,
 * and changes no widget faster than the response time allows. It holds its own references to the
 * drawables, so it can still be drawn after the screen has been freed.
 *
 * A liquid crystal needs that time to show a change, and faster changes look smeared. Commands are
 * applied and answered at once; only what goes to the panel is paced, by these rules:
 *
 * 1. A change to a widget that has not changed lately goes out after 2 ms, together with any others
 *    that arrive in that time.
 * 2. A widget changes no sooner than the response time after its last change reached the
 *    controller, and neither does a cell. Values in between are dropped, and the last one is always
 *    shown. That holds for a widget that is deleted and added again, but not for a cell whose glyph
 *    slot is taken away or rewritten.
 * 3. The panel never stays on a mix of two values of one widget.
 * 4. A widget that changes often never delays another.
 * 5. A switch of screens waits until the response time has passed for every cell. A new screen gets
 *    `listen` once its client has paused for 10 ms, and is shown 10 ms later, so that the client
 *    can answer first. If the client never pauses, it is shown after 125 ms.
 * 6. An animation steps no faster than the response time, and skips no position unless its speed
 *    is negative.
 * 7. Only changed cells are sent. Clear Display is used at the start only.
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
