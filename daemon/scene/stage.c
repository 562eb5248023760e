#include "scene/stage.h"

#include <stdlib.h>
#include <string.h>

/* How far to look for the next step that moves anything, so as to sleep through the others. */
#define LOOKAHEAD 32

/* One widget as it is shown. */
struct actor {
	const struct widget *widget; /* NULL once deleted: the actor stays until it may change */
	uint64_t identity;
	struct value *value;
	struct area area;
	struct last_change changed;
	nanos asked_at; /* since when a newer value waits, or NEVER */

	nanos period;	  /* of one step; 0 if nothing moves */
	nanos stepped_at; /* when the present step was scheduled to begin */
	int64_t step;
	int steps_ahead; /* to the next position */
	int position;
};

static struct motion motion_at(const struct actor *actor, int64_t step)
{
	if (!actor->value || !actor->value->type->move || actor->area.hidden)
		return (struct motion){ 0 };
	return actor->value->type->move(actor->value, &actor->area, step);
}

/*
 * Works out the position and its lifetime. Protocol animations all run on the daemon's clock, so
 * that setting one does not restart it; a message's start when it appears.
 */
static void plan(struct actor *actor, const struct pace *pace, bool restart)
{
	int ticks = motion_at(actor, 0).ticks;
	nanos period = ticks ? later(ticks * pace->tick, pace->response_time) : 0;

	if (period && (restart || period != actor->period)) {
		bool from_start = actor->value->type->restarts;

		actor->step = from_start ? 0 : pace->now / period;
		actor->stepped_at = from_start ? pace->now : actor->step * period;
	}
	actor->period = period;
	actor->position = motion_at(actor, actor->step).position;
	actor->steps_ahead = 1;
	while (period && actor->steps_ahead < LOOKAHEAD &&
	       motion_at(actor, actor->step + actor->steps_ahead).position == actor->position)
		actor->steps_ahead++;
}

static nanos next_step_at(const struct actor *actor)
{
	return actor->period ? actor->stepped_at + actor->steps_ahead * actor->period : NEVER;
}

/* Never goes past the next position, however late it is. */
static void take_steps(struct actor *actor, nanos now)
{
	nanos elapsed = actor->period ? (now - actor->stepped_at) / actor->period : 0;

	actor->step += earlier(elapsed, actor->steps_ahead);
	actor->stepped_at += elapsed * actor->period;
}

static struct value *wanted_by(const struct actor *actor)
{
	return actor->widget ? actor->widget->value : NULL;
}

/* Notes when a value first differs from the one on show, and forgets that if it is set back. */
static void notice(struct actor *actor, const struct screen *screen)
{
	if (value_equal(wanted_by(actor), actor->value))
		actor->asked_at = NEVER;
	else if (actor->asked_at == NEVER)
		actor->asked_at = actor->widget ? actor->widget->set_at : screen->touched_at;
}

/* Returns whether the animation is to start again. */
static bool adopt(struct actor *actor)
{
	struct value *old = actor->value, *value = value_keep(wanted_by(actor));
	bool restart = !old || !value || old->type != value->type ||
		       (value->type->restarts && value->type->restarts(old, value));

	actor->value = value;
	actor->asked_at = NEVER;
	value_drop(old);
	return restart;
}

static bool advance(struct actor *actor, const struct pace *pace)
{
	/* A change that has had half its gathering goes along with whatever else is going out. */
	bool asked = actor->asked_at <= pace->now - GATHER / 2;
	int position = actor->position;

	if (pace->now < actor->changed.at + pace->response_time ||
	    (!asked && pace->now < next_step_at(actor)))
		return false;
	take_steps(actor, pace->now);
	plan(actor, pace, asked && adopt(actor));
	if (!asked && actor->position == position)
		return false;
	actor->changed = last_change_now(pace->delivery, pace->now);
	return true;
}

static nanos due_at(const struct actor *actor, const struct pace *pace)
{
	nanos wish = earlier(next_step_at(actor),
			     actor->asked_at == NEVER ? NEVER : actor->asked_at + GATHER);

	return later(wish, actor->changed.at + pace->response_time);
}

static int compare_identity(const void *a, const void *b)
{
	uint64_t x = ((const struct actor *)a)->identity, y = ((const struct actor *)b)->identity;

	return (x > y) - (x < y);
}

/* Moves the actor with this widget's identity out of the sorted old ones, or makes a new one. */
static struct actor recast(struct stage *old, const struct widget *widget)
{
	struct actor actor = { .identity = widget->identity,
			       .changed.at = LONG_AGO,
			       .asked_at = NEVER };
	struct actor *found = old->count ? bsearch(&actor, old->actors, (size_t)old->count,
						   sizeof(actor), compare_identity)
					 : NULL;

	if (found) {
		actor = *found;
		found->value = NULL;
		found->changed = (struct last_change){ LONG_AGO };
	}
	actor.widget = widget;
	return actor;
}

/* Matches actors to widgets again. Those of deleted widgets come first, under all the others. */
static void match(struct stage *stage, const struct screen *screen, const struct pace *pace)
{
	int widgets = 0, leaving = 0;

	for (const struct widget *widget = screen->root; widget;
	     widget = screen_next_widget(widget))
		widgets++;
	struct actor *actors = alloc_zeroed((size_t)(stage->count + widgets) * sizeof(*actors));
	struct actor *staying = actors + stage->count, *next = staying;

	if (stage->count)
		qsort(stage->actors, (size_t)stage->count, sizeof(*actors), compare_identity);
	for (const struct widget *widget = screen->root; widget;
	     widget = screen_next_widget(widget))
		*next++ = recast(stage, widget);
	for (int i = 0; i < stage->count; i++) {
		struct actor *old = &stage->actors[i];

		old->widget = NULL;
		if (old->value || pace->now < old->changed.at + pace->response_time)
			actors[leaving++] = *old;
	}
	memmove(actors + leaving, staying, (size_t)widgets * sizeof(*actors));
	free(stage->actors);
	*stage = (struct stage){ actors, leaving + widgets, screen->layout };
}

/* areas[n] is where the widgets at depth n stand, as their parents are met in order. */
static bool place(struct actor *actor, const struct area *areas, const struct pace *pace)
{
	if (!actor->widget || !memcmp(&actor->area, &areas[actor->widget->depth], sizeof(*areas)))
		return false;
	actor->area = areas[actor->widget->depth];
	plan(actor, pace, false);
	return actor->value;
}

static void open_area(const struct actor *actor, struct area *areas)
{
	if (!actor->widget || TAILQ_EMPTY(&actor->widget->children))
		return;
	struct area *inside = &areas[actor->widget->depth + 1];

	if (actor->value && actor->value->type->enclose && !actor->area.hidden)
		*inside = actor->value->type->enclose(actor->value, &actor->area, actor->position);
	else
		*inside = (struct area){ .hidden = true };
}

static bool follow(struct stage *stage, const struct screen *screen, const struct pace *pace,
		   nanos *due, bool at_once)
{
	struct area areas[MAX_DEPTH + 2] = { pace->area };
	bool changed = false;

	for (struct actor *actor = stage->actors; actor < stage->actors + stage->count; actor++) {
		changed |= place(actor, areas, pace);
		notice(actor, screen);
		if (at_once && actor->asked_at != NEVER)
			actor->asked_at = LONG_AGO;
		changed |= advance(actor, pace);
		open_area(actor, areas);
		*due = earlier(*due, due_at(actor, pace));
	}
	return changed;
}

bool stage_follow(struct stage *stage, const struct screen *screen, const struct pace *pace,
		  nanos *due)
{
	if (stage->layout != screen->layout)
		match(stage, screen, pace);
	return follow(stage, screen, pace, due, false);
}

void stage_cut(struct stage *stage, const struct screen *screen, const struct pace *pace)
{
	nanos due = NEVER;

	stage_clear(stage);
	match(stage, screen, pace);
	follow(stage, screen, pace, &due, true);
}

void stage_note_delivery(struct stage *stage, const struct pace *pace)
{
	for (struct actor *actor = stage->actors; actor < stage->actors + stage->count; actor++)
		last_change_update(&actor->changed, pace->delivery, pace->now);
}

void stage_draw(const struct stage *stage, struct frame *frame)
{
	for (int i = 0; i < stage->count; i++) {
		const struct actor *actor = &stage->actors[i];

		frame->owner = (uint32_t)actor->identity << 1 | 1;
		if (actor->value && actor->value->type->draw && !actor->area.hidden)
			actor->value->type->draw(actor->value, &actor->area, actor->position,
						 frame);
	}
}

void stage_clear(struct stage *stage)
{
	for (int i = 0; i < stage->count; i++)
		value_drop(stage->actors[i].value);
	free(stage->actors);
	*stage = (struct stage){ 0 };
}
