#include "scene/schedule/schedule.h"

#include "scene/screens/client.h"

#include <assert.h>

void schedule_init(struct schedule *schedule, struct screen_context *context)
{
	schedule->context = context;
	for (int priority = 0; priority < PRIORITY_COUNT; priority++)
		TAILQ_INIT(&schedule->by_priority[priority]);
}

/* Adds the screen to the counts or, with a sign of -1, takes it off them. */
static void count_screen(struct schedule *schedule, const struct screen *screen, int sign)
{
	struct screen_counts *counts = &schedule->counts[screen->priority];

	counts->all += sign;
	counts->messages += sign * (screen->source->turn_rules == TURNS_OF_A_MESSAGE);
	counts->pages += sign * (screen->source->turn_rules == TURNS_OF_A_PAGE);
	counts->fallbacks += sign * screen->is_fallback;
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
	count_screen(schedule, screen, 1);
	screen->queued_at = context_now(schedule->context);
	redraw_request(&schedule->context->redraw);
}

static void remove_from_list(struct schedule *schedule, struct screen *screen)
{
	if (schedule->successor == screen)
		schedule->successor = TAILQ_NEXT(screen, priority_link);
	TAILQ_REMOVE(&schedule->by_priority[screen->priority], screen, priority_link);
	count_screen(schedule, screen, -1);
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
	schedule->turn_ends_at = NEVER;
	schedule->on_glass = schedule->rotation_overdue = false;
	schedule->turn_began_at = schedule->shown_at = context_now(schedule->context);
	if (screen) {
		screen->is_current = true;
		client_send_event(screen->client, "listen %s", screen->id);
	}
	redraw_request(&schedule->context->redraw);
}

void schedule_set_fallback(struct schedule *schedule, struct screen *screen, bool is_fallback)
{
	schedule->counts[screen->priority].fallbacks += is_fallback - screen->is_fallback;
	screen->is_fallback = is_fallback;
	redraw_request(&schedule->context->redraw);
}

void schedule_remove(struct schedule *schedule, struct screen *screen)
{
	if (screen == schedule->current) {
		schedule_show(schedule, NULL);
		schedule->successor = screen;
		/* Many clients delete a screen only to build it again. */
		if (screen->client)
			schedule->switch_at = context_now(schedule->context) + CLIENT_PAUSE;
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

struct screen_counts schedule_count_from(const struct schedule *schedule, enum priority lowest)
{
	struct screen_counts sums = { 0 };

	for (enum priority priority = lowest; priority < PRIORITY_COUNT; priority++) {
		sums.all += schedule->counts[priority].all;
		sums.messages += schedule->counts[priority].messages;
		sums.pages += schedule->counts[priority].pages;
		sums.fallbacks += schedule->counts[priority].fallbacks;
	}
	return sums;
}

enum priority schedule_top_priority(const struct schedule *schedule)
{
	enum priority priority = PRIORITY_COUNT - 1;

	while (priority > PRIORITY_HIDDEN && !schedule->counts[priority].all)
		priority--;
	assert(schedule->counts[priority].all);
	return priority;
}

nanos schedule_selectable_at(const struct screen *screen)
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
	if (!screen->client || context_now(schedule->context) < schedule->switch_at)
		return schedule->switch_at;
	/* Many clients draw only once they are told to listen. */
	return later(schedule->shown_at + CLIENT_PAUSE,
		     earlier(screen->client->active_at + CLIENT_PAUSE,
			     screen->queued_at + MAX_BUILD_TIME));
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

nanos schedule_timeout_at(const struct schedule *schedule)
{
	nanos timeout = schedule->current->timeout;

	return timeout == NEVER ? NEVER : schedule->counted_at + timeout;
}
