/*
 * The widgets of the current message or page, for the cells and dots of one display. Widgets take
 * many times the memory of their text, so a display has those of one screen at a time.
 */
#ifndef SCENE_LAYOUT_LAYOUT_H
#define SCENE_LAYOUT_LAYOUT_H

#include "scene/layout/corners.h"
#include "scene/pacing/sheet_position.h"

struct layout {
	TAILQ_ENTRY(layout) link; /* in its scene's list */
	struct metrics metrics;
	struct screen *screen; /* has the widgets, and is not in the schedule */
	int ticks_to_read;     /* the length of a turn that shows all of it */
	struct sheet_position sheets;
	bool is_typeset; /* its widgets are figures, and its cells only a caption for reports */
	int figures;

	/* What it was made from. The version is 0 if the widgets have to be made afresh. */
	uint64_t source_serial, version;
	struct corner_marks marks; /* of a message */
	uint64_t wording;	   /* of a typeset message: a hash of all but its digits */
	enum tone tone;		   /* that it was typeset in */
	struct page_plan *plan;	   /* owned; of a page, or NULL */

	/* Of a page or a typeset message. */
	nanos sheet_began_at;
	nanos sheets_began_at; /* as in struct sheet_run, or NEVER */
	nanos changes_at;      /* when the widgets of that sheet have to be made again */
};

/* Borrows context until layout_clear(). Call layout_set_metrics() next. */
void layout_init(struct layout *layout, struct screen_context *context);
void layout_clear(struct layout *layout);

/* Copies *metrics. */
void layout_set_metrics(struct layout *layout, const struct metrics *metrics);

/* Has the screen's source lay it out. Returns when to call again, or NEVER. */
nanos layout_update(struct layout *layout, struct screen *screen);

/* Makes the next layout_update() start afresh, at the first sheet. */
void layout_forget(struct layout *layout);

/* Whether the display shows the layout's widgets for this screen, rather than the screen's own. */
bool layout_stands_in_for(const struct layout *layout, const struct screen *screen);

/* Removes the widgets, so that the next ones replace the picture as a whole. */
void layout_start_picture(struct layout *layout);

/* Chooses between cells and figures. A change discards the widgets and the plan. */
void layout_set_typeset(struct layout *layout, bool is_typeset);

bool layout_has(const struct layout *layout, const char *kind, int number);

/* Sets the widget whose id is made of kind and number. Takes over the reference to drawable. */
void layout_put(struct layout *layout, const char *kind, int number, struct drawable *drawable);

#endif
