#include "scene/schedule/schedule.h"

#include "scene/screens/client.h"

#include <assert.h>

void schedule_init(struct schedule *schedule, struct screen_context *context)
{
	schedule->context = context;
	for (int priority = 0; priority < PRIORITY_COUNT; priority++)
		TAILQ_INIT(&schedule->by_priority[priority]);
}

void schedule_add(struct schedule *schedule, struct screen *screen)
{
	struct screen_list *list = &schedule->by_priority[screen->priority];
	struct screen *before = TAILQ_LAST(list, screen_list);

	while (before && before->rank > screen->rank)
		before = TAILQ_PREV(before, screen_list, priority_link);
	if (before)
		TAILQ_INSERT_AFTER(list, before, screen, priority_link);
	else
		TAILQ_INSERT_HEAD(list, screen, priority_link);
	screen->queued_at = context_now(schedule->context);
	redraw_request(&schedule->context->redraw);
}

static void remove_from_list(struct schedule *schedule, struct screen *screen)
{
	if (schedule->successor == screen)
		schedule->successor = TAILQ_NEXT(screen, priority_link);
	TAILQ_REMOVE(&schedule->by_priority[screen->priority], screen, priority_link);
}

/* A screen's timeout runs only while it is the current screen. */
static void count_down_timeout(struct schedule *schedule)
{
	nanos now = context_now(schedule->context);

	if (schedule->current && schedule->current->timeout != NEVER)
		schedule->current->timeout -= now - schedule->counted_at;
	schedule->counted_at = now;
}

void schedule_show(struct schedule *schedule, struct screen *screen)
{
	if (screen == schedule->current)
		return;
	count_down_timeout(schedule);
	if (schedule->current) {
		schedule->current->is_current = false;
		client_send_event(schedule->current->client, "ignore %s", schedule->current->id);
	}
	schedule->current = screen;
	schedule->successor = NULL;
	schedule->on_glass = schedule->rotation_overdue = false;
	schedule->shown_at = context_now(schedule->context);
	if (screen) {
		screen->is_current = true;
		client_send_event(screen->client, "listen %s", screen->id);
	}
	redraw_request(&schedule->context->redraw);
}

void schedule_set_fallback(struct schedule *schedule, struct screen *screen, bool is_fallback)
{
	schedule->fallback_count += is_fallback - screen->is_fallback;
	screen->is_fallback = is_fallback;
	redraw_request(&schedule->context->redraw);
}

void schedule_remove(struct schedule *schedule, struct screen *screen)
{
	schedule_set_fallback(schedule, screen, false);
	if (screen == schedule->current) {
		schedule_show(schedule, NULL);
		schedule->successor = screen;
		/* Many clients delete a screen only to build it again. */
		if (screen->client)
			schedule->hold_until = context_now(schedule->context) + CLIENT_PAUSE;
	}
	remove_from_list(schedule, screen);
	redraw_request(&schedule->context->redraw);
}

void schedule_set_place(struct schedule *schedule, struct screen *screen, enum priority priority,
			int rank)
{
	assert(priority < PRIORITY_COUNT);
	if (priority == screen->priority && rank == screen->rank)
		return;
	remove_from_list(schedule, screen);
	screen->priority = priority;
	screen->rank = rank;
	schedule_add(schedule, screen);
}

void schedule_set_priority(struct schedule *schedule, struct screen *screen, enum priority priority)
{
	schedule_set_place(schedule, screen, priority, 0);
}

void schedule_set_timeout(struct schedule *schedule, struct screen *screen, int ticks)
{
	count_down_timeout(schedule);
	screen->timeout = ticks * context_tick(schedule->context);
	screen_mark_changed(screen);
}

static struct screen_list *top_priority_list(struct schedule *schedule)
{
	int priority = PRIORITY_COUNT - 1;

	while (priority > PRIORITY_HIDDEN && TAILQ_EMPTY(&schedule->by_priority[priority]))
		priority--;
	assert(!TAILQ_EMPTY(&schedule->by_priority[priority]));
	return &schedule->by_priority[priority];
}

/*
 * Returns the screen after or before the current one among those of the highest priority, wrapping
 * round at the ends.
 */
static struct screen *neighbour(struct schedule *schedule, bool forward)
{
	struct screen_list *top = top_priority_list(schedule);
	struct screen *first = TAILQ_FIRST(top), *next = NULL;

	if (schedule->current && schedule->current->priority == first->priority) {
		if (forward)
			next = TAILQ_NEXT(schedule->current, priority_link);
		else
			next = TAILQ_PREV(schedule->current, screen_list, priority_link);
	}
	if (next)
		return next;
	return forward ? first : TAILQ_LAST(top, screen_list);
}

void schedule_step(struct schedule *schedule, bool forward)
{
	schedule_show(schedule, neighbour(schedule, forward));
}

void schedule_bring_up(struct schedule *schedule, struct screen *screen)
{
	const struct screen *rival = TAILQ_FIRST(top_priority_list(schedule));

	if (schedule->current && schedule->current->priority == rival->priority)
		rival = schedule->current;
	/* Somebody is at the keys of a client's or the menu's input screen. */
	bool is_in_use = rival->priority == PRIORITY_INPUT && !rival->is_message;

	if (screen->priority == rival->priority && screen->rank <= rival->rank && !is_in_use)
		schedule_show(schedule, screen);
}

void schedule_ensure_current(struct schedule *schedule)
{
	struct screen *first = TAILQ_FIRST(top_priority_list(schedule)),
		      *next = schedule->successor;

	/* At background priority, the server screen is chosen only if there is no other. */
	if (first == schedule->idle_screen && first->priority == PRIORITY_BACKGROUND &&
	    TAILQ_NEXT(first, priority_link))
		first = TAILQ_NEXT(first, priority_link);
	if (!schedule->current)
		schedule_show(schedule, next && next->priority == first->priority ? next : first);
}

void schedule_ensure_visible(struct schedule *schedule)
{
	const struct screen *current = schedule->current;

	if (current && current->priority == PRIORITY_HIDDEN)
		schedule_show(schedule, NULL);
	schedule_ensure_current(schedule);
}

/*
 * Returns when a newly queued screen may become current: once its client pauses, or has used up its
 * time for building the screen.
 */
static nanos selectable_at(const struct screen *screen)
{
	if (!screen->client)
		return LONG_AGO;
	return earlier(screen->client->active_at + CLIENT_PAUSE,
		       screen->queued_at + MAX_BUILD_TIME - CLIENT_PAUSE);
}

nanos schedule_ready_at(const struct schedule *schedule)
{
	const struct screen *screen = schedule->current;

	assert(screen);
	if (!screen->client || context_now(schedule->context) < schedule->hold_until)
		return schedule->hold_until;
	/* Many clients draw only once they are told to listen. */
	return later(schedule->shown_at + CLIENT_PAUSE,
		     earlier(screen->client->active_at + CLIENT_PAUSE,
			     screen->queued_at + MAX_BUILD_TIME));
}

/*
 * Switches to a screen of higher priority, if one is ready. Returns when one that is still being
 * built will be ready, or NEVER.
 */
static nanos preempt(struct schedule *schedule)
{
	nanos due = NEVER;

	for (int priority = PRIORITY_COUNT - 1; priority > (int)schedule->current->priority;
	     priority--) {
		struct screen *first = TAILQ_FIRST(&schedule->by_priority[priority]);

		if (first && selectable_at(first) <= context_now(schedule->context))
			schedule_show(schedule, first);
		else if (first)
			due = earlier(due, selectable_at(first));
	}
	return due;
}

/* Replaces the idle screen or a fallback screen. Returns as preempt() does. */
static nanos preempt_in_background(struct schedule *schedule)
{
	const struct screen *current = schedule->current;
	bool is_idle = current == schedule->idle_screen;
	struct screen *screen;

	if (!schedule->fallback_count || current->priority != PRIORITY_BACKGROUND ||
	    !(is_idle || current->is_fallback))
		return NEVER;
	TAILQ_FOREACH(screen, &schedule->by_priority[PRIORITY_BACKGROUND], priority_link) {
		if (screen == schedule->idle_screen || (screen->is_fallback && !is_idle))
			continue;
		if (selectable_at(screen) > context_now(schedule->context))
			return selectable_at(screen);
		schedule_show(schedule, screen);
		break;
	}
	return NEVER;
}

/* Returns the screen that rotation would show next, or NULL. Among alerts, only messages rotate. */
static struct screen *next_in_rotation(struct schedule *schedule)
{
	struct screen *current = schedule->current, *next = neighbour(schedule, true);

	if (current->priority == PRIORITY_INFO || current->priority == PRIORITY_FOREGROUND)
		return next;
	if (current->priority != PRIORITY_ALERT || !current->is_message ||
	    next->priority != PRIORITY_ALERT)
		return NULL;
	while (!next->is_message) {
		next = TAILQ_NEXT(next, priority_link);
		if (!next)
			next = TAILQ_FIRST(top_priority_list(schedule));
	}
	return next;
}

/* Switches to the next screen if the duration has passed. Returns when to call again, or NEVER. */
static nanos rotate(struct schedule *schedule)
{
	struct screen *next = schedule->rotating ? next_in_rotation(schedule) : NULL;

	if (!next || next == schedule->current)
		return NEVER;
	nanos duration = later(schedule->current->duration * context_tick(schedule->context),
			       schedule->context->response_time + BATCH_TIME);
	nanos due = later(schedule->shown_at + duration, selectable_at(next));

	if (due > context_now(schedule->context))
		return due;
	/* Wait until a display has shown the current screen, so that none is skipped. */
	schedule->rotation_overdue = !schedule->on_glass;
	if (schedule->rotation_overdue)
		return NEVER;
	schedule_show(schedule, next);
	return NEVER; /* schedule_show() has requested a redraw */
}

nanos schedule_note_on_glass(struct schedule *schedule)
{
	bool overdue = schedule->rotation_overdue;

	schedule->on_glass = true;
	schedule->rotation_overdue = false;
	return overdue ? context_now(schedule->context) + BATCH_TIME : NEVER;
}

struct screen *schedule_timed_out(struct schedule *schedule)
{
	count_down_timeout(schedule);
	return schedule->current && schedule->current->timeout <= 0 ? schedule->current : NULL;
}

nanos schedule_advance(struct schedule *schedule)
{
	schedule_ensure_current(schedule);

	nanos due = preempt(schedule);

	due = earlier(due, preempt_in_background(schedule));
	if (due != NEVER)
		schedule->hold_until = due;
	due = earlier(due, rotate(schedule));
	if (schedule->current->timeout != NEVER)
		due = earlier(due, context_now(schedule->context) + schedule->current->timeout);
	return due;
}
