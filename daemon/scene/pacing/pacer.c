#include "scene/pacing/pacer.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* How many animation steps to search for the next movement. Steps without one need no wake-up. */
#define LOOKAHEAD 32

/* For reading the start of a scroller, which unlike a message's text has no pause of its own. */
#define FIRST_STEP_PAUSE SECOND

/* One widget as it is shown. */
struct paced_widget {
	/*
	 * Borrowed; NULL once the widget is deleted, while this entry stays until the response time
	 * has passed.
	 */
	const struct widget *widget;
	uint64_t identity;
	struct drawable *drawable; /* a reference to the drawable being shown, or NULL */
	struct area area;
	struct last_change changed;
	nanos pending_since; /* when a newer drawable was set, or NEVER */

	nanos period;	  /* of one step; 0 if nothing moves */
	nanos stepped_at; /* when the present step was scheduled to begin */
	int64_t step;
	int steps_ahead; /* to the next position */
	int position;
};

static struct motion motion_at(const struct paced_widget *paced, int64_t step)
{
	if (!paced->drawable || !paced->drawable->type->move || paced->area.hidden)
		return (struct motion){ 0 };
	return paced->drawable->type->move(paced->drawable, &paced->area, step);
}

/*
 * Works out the animation's position, and for how many steps it stays there. The protocol's
 * animations count steps on the daemon's clock, so that setting a widget does not restart them. A
 * message's animations start when it appears, and so do those of a fallback screen.
 */
static void update_motion(struct paced_widget *paced, const struct pacer_input *input, bool restart)
{
	int ticks = motion_at(paced, 0).ticks;
	nanos period = ticks ? later(ticks * input->tick, input->response_time) : 0;

	if (period && (restart || period != paced->period)) {
		bool from_start = paced->drawable->type->restarts || input->animations_restart;

		paced->step = from_start ? 0 : input->now / period;
		paced->stepped_at = from_start ? input->now : paced->step * period;
		if (from_start && !paced->drawable->type->restarts)
			paced->stepped_at += FIRST_STEP_PAUSE;
	}
	paced->period = period;
	paced->position = motion_at(paced, paced->step).position;
	paced->steps_ahead = 1;
	while (period && paced->steps_ahead < LOOKAHEAD &&
	       motion_at(paced, paced->step + paced->steps_ahead).position == paced->position)
		paced->steps_ahead++;
}

static nanos next_step_at(const struct paced_widget *paced)
{
	return paced->period ? paced->stepped_at + paced->steps_ahead * paced->period : NEVER;
}

/* Advances the animation, but never beyond its next position, however late the call is. */
static void take_steps(struct paced_widget *paced, nanos now)
{
	nanos elapsed = paced->period ? later(0, now - paced->stepped_at) / paced->period : 0;

	paced->step += earlier(elapsed, paced->steps_ahead);
	paced->stepped_at += elapsed * paced->period;
}

static struct drawable *wanted_drawable(const struct paced_widget *paced)
{
	return paced->widget ? paced->widget->drawable : NULL;
}

/*
 * Records when the widget's drawable first differs from the one shown. Cancels that if the old
 * drawable returns.
 */
static void note_pending_drawable(struct paced_widget *paced, const struct screen *screen)
{
	if (drawable_equal(wanted_drawable(paced), paced->drawable))
		paced->pending_since = NEVER;
	else if (paced->pending_since == NEVER)
		paced->pending_since = paced->widget ? paced->widget->set_at : screen->changed_at;
}

/* Starts to show the widget's latest drawable. Returns whether the animation must restart. */
static bool take_pending_drawable(struct paced_widget *paced)
{
	struct drawable *old = paced->drawable, *drawable = drawable_ref(wanted_drawable(paced));
	bool restart = !old || !drawable || old->type != drawable->type ||
		       (drawable->type->restarts && drawable->type->restarts(old, drawable));

	paced->drawable = drawable;
	paced->pending_since = NEVER;
	drawable_unref(old);
	return restart;
}

static bool has_sheets(const struct paced_widget *paced)
{
	return paced->period && paced->drawable->type->count_sheets;
}

static bool must_turn_sheet(const struct paced_widget *paced, const struct pacer_input *input)
{
	return has_sheets(paced) && input->sheets->is_asked_for;
}

/* Turns to the sheet that a key has asked for, and records the one that shows. */
static void follow_sheets(struct paced_widget *paced, const struct pacer_input *input)
{
	if (must_turn_sheet(paced, input)) {
		paced->step = input->sheets->current;
		paced->stepped_at = input->now;
		update_motion(paced, input, false);
	}
	*input->sheets = (struct sheet_position){ paced->position };
}

/* Applies a new drawable or an animation step, if one is due. Returns whether anything changed. */
static bool advance_widget(struct paced_widget *paced, const struct pacer_input *input)
{
	/* A change that has waited for half of BATCH_TIME can join a redraw that happens anyway. */
	bool pending = paced->pending_since <= input->now - BATCH_TIME / 2;
	bool restart = false;
	int position = paced->position;

	if (input->now < paced->changed.at + input->response_time ||
	    (!pending && input->now < next_step_at(paced) && !must_turn_sheet(paced, input)))
		return false;
	take_steps(paced, input->now);
	if (pending)
		restart = take_pending_drawable(paced);
	update_motion(paced, input, restart);
	if (has_sheets(paced))
		follow_sheets(paced, input);
	if (!pending && paced->position == position)
		return false;
	paced->changed = last_change_now(input->delivery, input->now);
	return true;
}

static nanos due_at(const struct paced_widget *paced, const struct pacer_input *input)
{
	nanos wanted_at = must_turn_sheet(paced, input) ? input->now : next_step_at(paced);

	if (paced->pending_since != NEVER)
		wanted_at = earlier(wanted_at, paced->pending_since + BATCH_TIME);
	return later(wanted_at, paced->changed.at + input->response_time);
}

static int compare_identity(const void *a, const void *b)
{
	uint64_t x = ((const struct paced_widget *)a)->identity,
		 y = ((const struct paced_widget *)b)->identity;

	return (x > y) - (x < y);
}

/*
 * Returns the entry for widget. If `old`, which is sorted by identity, has an entry with the same
 * identity, that one is moved out of it. Otherwise the entry is new.
 */
static struct paced_widget rebind(struct pacer *old, const struct widget *widget)
{
	struct paced_widget paced = { .identity = widget->identity,
				      .changed.at = LONG_AGO,
				      .pending_since = NEVER };
	struct paced_widget *found = NULL;

	if (old->count)
		found = bsearch(&paced, old->widgets, (size_t)old->count, sizeof(paced),
				compare_identity);
	if (found) {
		paced = *found;
		found->drawable = NULL;
		found->changed = (struct last_change){ LONG_AGO };
	}
	paced.widget = widget;
	return paced;
}

/*
 * Rebuilds the entries after widgets have been added or removed. The entries of deleted widgets
 * come first, so that they are drawn under all the others.
 */
static void match_widgets(struct pacer *pacer, const struct screen *screen,
			  const struct pacer_input *input)
{
	int widget_count = 0, deleted_count = 0;

	for (const struct widget *widget = screen->root; widget;
	     widget = screen_next_widget(widget))
		widget_count++;
	struct paced_widget *widgets =
		alloc_zeroed((size_t)(pacer->count + widget_count) * sizeof(*widgets));
	struct paced_widget *live = widgets + pacer->count, *next = live;

	if (pacer->count)
		qsort(pacer->widgets, (size_t)pacer->count, sizeof(*widgets), compare_identity);
	for (const struct widget *widget = screen->root; widget;
	     widget = screen_next_widget(widget))
		*next++ = rebind(pacer, widget);
	for (int i = 0; i < pacer->count; i++) {
		struct paced_widget *old = &pacer->widgets[i];

		old->widget = NULL;
		if (old->drawable || input->now < old->changed.at + input->response_time)
			widgets[deleted_count++] = *old;
	}
	memmove(widgets + deleted_count, live, (size_t)widget_count * sizeof(*widgets));
	free(pacer->widgets);
	*pacer = (struct pacer){ widgets, deleted_count + widget_count, screen->layout_version };
}

/*
 * Gives the widget its area, and returns whether that changes the picture. areas[n] is the area for
 * widgets at depth n; a parent is visited before its children, and sets theirs.
 */
static bool update_area(struct paced_widget *paced, const struct area *areas,
			const struct pacer_input *input)
{
	if (!paced->widget || !memcmp(&paced->area, &areas[paced->widget->depth], sizeof(*areas)))
		return false;
	paced->area = areas[paced->widget->depth];
	update_motion(paced, input, false);
	return paced->drawable;
}

static void set_child_area(const struct paced_widget *paced, struct area *areas)
{
	if (!paced->widget || TAILQ_EMPTY(&paced->widget->children))
		return;
	assert(paced->widget->depth <= MAX_DEPTH);
	struct area *inside = &areas[paced->widget->depth + 1];

	if (paced->drawable && paced->drawable->type->child_area && !paced->area.hidden)
		*inside = paced->drawable->type->child_area(paced->drawable, &paced->area,
							    paced->position);
	else
		*inside = (struct area){ .hidden = true };
}

static bool update_widgets(struct pacer *pacer, const struct screen *screen,
			   const struct pacer_input *input, nanos *due, bool skip_batching)
{
	struct area areas[MAX_DEPTH + 2] = { input->area };
	bool changed = false;

	for (struct paced_widget *paced = pacer->widgets; paced < pacer->widgets + pacer->count;
	     paced++) {
		changed |= update_area(paced, areas, input);
		note_pending_drawable(paced, screen);
		if (skip_batching && paced->pending_since != NEVER)
			paced->pending_since = LONG_AGO;
		changed |= advance_widget(paced, input);
		set_child_area(paced, areas);
		*due = earlier(*due, due_at(paced, input));
	}
	return changed;
}

bool pacer_update(struct pacer *pacer, const struct screen *screen, const struct pacer_input *input,
		  nanos *due)
{
	if (pacer->layout_version != screen->layout_version)
		match_widgets(pacer, screen, input);
	return update_widgets(pacer, screen, input, due, false);
}

void pacer_switch_screen(struct pacer *pacer, const struct screen *screen,
			 const struct pacer_input *input)
{
	nanos due = NEVER;

	pacer_clear(pacer);
	match_widgets(pacer, screen, input);
	update_widgets(pacer, screen, input, &due, true);
}

void pacer_note_delivery(struct pacer *pacer, const struct pacer_input *input)
{
	for (int i = 0; i < pacer->count; i++)
		last_change_update(&pacer->widgets[i].changed, input->delivery, input->now);
}

void pacer_draw(const struct pacer *pacer, struct frame *frame)
{
	for (int i = 0; i < pacer->count; i++) {
		const struct paced_widget *paced = &pacer->widgets[i];

		frame->owner = (uint32_t)paced->identity << 1 | 1;
		if (paced->drawable && paced->drawable->type->draw && !paced->area.hidden)
			paced->drawable->type->draw(paced->drawable, &paced->area, paced->position,
						    frame);
	}
}

void pacer_paint(const struct pacer *pacer, struct image *image)
{
	for (int i = 0; i < pacer->count; i++) {
		const struct paced_widget *paced = &pacer->widgets[i];

		if (paced->drawable && paced->drawable->type->paint)
			paced->drawable->type->paint(paced->drawable, paced->position, image);
	}
}

void pacer_clear(struct pacer *pacer)
{
	for (int i = 0; i < pacer->count; i++)
		drawable_unref(pacer->widgets[i].drawable);
	free(pacer->widgets);
	*pacer = (struct pacer){ 0 };
}
