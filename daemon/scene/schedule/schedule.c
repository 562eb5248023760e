#include "scene/schedule/schedule.h"

#include "scene/pacing/delivery.h"
#include "scene/scene.h"

void schedule_init(struct schedule *schedule)
{
	for (int priority = 0; priority < PRIORITY_COUNT; priority++)
		TAILQ_INIT(&schedule->classes[priority]);
}

void schedule_add(struct scene *scene, struct screen *screen)
{
	TAILQ_INSERT_TAIL(&scene->schedule.classes[screen->priority], screen, peers);
	screen->raised_at = scene->now;
	scene_request_redraw(scene);
}

static void unlist(struct schedule *schedule, struct screen *screen)
{
	if (schedule->successor == screen)
		schedule->successor = TAILQ_NEXT(screen, peers);
	TAILQ_REMOVE(&schedule->classes[screen->priority], screen, peers);
}

/* A timeout runs only while its screen shows. */
static void count_down(struct scene *scene)
{
	struct schedule *schedule = &scene->schedule;

	if (schedule->current && schedule->current->timeout != NEVER)
		schedule->current->timeout -= scene->now - schedule->counted_at;
	schedule->counted_at = scene->now;
}

void schedule_show(struct scene *scene, struct screen *screen)
{
	struct schedule *schedule = &scene->schedule;

	if (screen == schedule->current)
		return;
	count_down(scene);
	if (schedule->current)
		client_tell(schedule->current->client, "ignore %s", schedule->current->id);
	schedule->current = screen;
	schedule->successor = NULL;
	schedule->on_glass = schedule->turn_is_overdue = false;
	schedule->shown_at = scene->now;
	if (screen)
		client_tell(screen->client, "listen %s", screen->id);
	scene_request_redraw(scene);
}

void schedule_remove(struct scene *scene, struct screen *screen)
{
	if (screen == scene->schedule.current) {
		schedule_show(scene, NULL);
		scene->schedule.successor = screen;
		/* Many clients delete a screen only to build it again. */
		if (screen->client)
			scene->schedule.hold_until = scene->now + CLIENT_PAUSE;
	}
	unlist(&scene->schedule, screen);
	scene_request_redraw(scene);
}

void schedule_set_priority(struct scene *scene, struct screen *screen, enum priority priority)
{
	if (priority == screen->priority)
		return;
	unlist(&scene->schedule, screen);
	screen->priority = priority;
	schedule_add(scene, screen);
}

void schedule_set_timeout(struct scene *scene, struct screen *screen, int ticks)
{
	count_down(scene);
	screen->timeout = ticks * scene_tick(scene);
	screen_mark_changed(screen);
}

static struct screen_list *top_class(struct schedule *schedule)
{
	int priority = PRIORITY_COUNT - 1;

	while (priority > PRIORITY_HIDDEN && TAILQ_EMPTY(&schedule->classes[priority]))
		priority--;
	return &schedule->classes[priority];
}

static struct screen *neighbour(struct schedule *schedule, bool forward)
{
	struct screen_list *top = top_class(schedule);
	struct screen *first = TAILQ_FIRST(top), *next = NULL;

	if (schedule->current && schedule->current->priority == first->priority)
		next = forward ? TAILQ_NEXT(schedule->current, peers)
			       : TAILQ_PREV(schedule->current, screen_list, peers);
	if (next)
		return next;
	return forward ? first : TAILQ_LAST(top, screen_list);
}

void schedule_step(struct scene *scene, bool forward)
{
	schedule_show(scene, neighbour(&scene->schedule, forward));
}

void schedule_fill_vacancy(struct scene *scene)
{
	struct schedule *schedule = &scene->schedule;
	struct screen *first = TAILQ_FIRST(top_class(schedule)), *next = schedule->successor;

	/* An idle server screen is a last resort. */
	if (first == scene->server_screen && first->priority == PRIORITY_BACKGROUND &&
	    TAILQ_NEXT(first, peers))
		first = TAILQ_NEXT(first, peers);
	if (!schedule->current)
		schedule_show(scene, next && next->priority == first->priority ? next : first);
}

void schedule_leave_hidden(struct scene *scene)
{
	const struct screen *current = scene->schedule.current;

	if (current && current->priority == PRIORITY_HIDDEN)
		schedule_show(scene, NULL);
	schedule_fill_vacancy(scene);
}

/* When a new screen may take over: once its client pauses, or has run out of time. */
static nanos settled_at(const struct screen *screen)
{
	if (!screen->client)
		return LONG_AGO;
	return earlier(screen->client->active_at + CLIENT_PAUSE,
		       screen->raised_at + MAX_BUILD_TIME - CLIENT_PAUSE);
}

nanos schedule_ready_at(const struct scene *scene)
{
	const struct screen *screen = scene->schedule.current;

	if (!screen->client || scene->now < scene->schedule.hold_until)
		return scene->schedule.hold_until;
	/* Many clients draw only once they are told to listen. */
	return later(scene->schedule.shown_at + CLIENT_PAUSE,
		     earlier(screen->client->active_at + CLIENT_PAUSE,
			     screen->raised_at + MAX_BUILD_TIME));
}

static nanos promote(struct scene *scene)
{
	struct schedule *schedule = &scene->schedule;
	nanos due = NEVER;

	for (int priority = PRIORITY_COUNT - 1; priority > (int)schedule->current->priority;
	     priority--) {
		struct screen *first = TAILQ_FIRST(&schedule->classes[priority]);

		if (first && settled_at(first) <= scene->now)
			schedule_show(scene, first);
		else if (first)
			due = earlier(due, settled_at(first));
	}
	return due;
}

/* The screen that rotation would show next, or NULL. Of alerts, only messages take turns. */
static struct screen *next_in_turn(struct schedule *schedule)
{
	struct screen *current = schedule->current, *next = neighbour(schedule, true);

	if (current->priority == PRIORITY_INFO || current->priority == PRIORITY_FOREGROUND)
		return next;
	if (current->priority != PRIORITY_ALERT || !current->is_message ||
	    next->priority != PRIORITY_ALERT)
		return NULL;
	while (!next->is_message)
		next = TAILQ_NEXT(next, peers) ? TAILQ_NEXT(next, peers)
					       : TAILQ_FIRST(top_class(schedule));
	return next;
}

static nanos rotate(struct scene *scene)
{
	struct schedule *schedule = &scene->schedule;
	struct screen *next = schedule->rotating ? next_in_turn(schedule) : NULL;

	if (!next || next == schedule->current)
		return NEVER;
	nanos turn = later(schedule->current->duration * scene_tick(scene),
			   scene->response_time + BATCH_TIME);
	nanos due = later(schedule->shown_at + turn, settled_at(next));

	if (due > scene->now)
		return due;
	/* No turn is so short that the glass would skip it. */
	schedule->turn_is_overdue = !schedule->on_glass;
	if (schedule->turn_is_overdue)
		return NEVER;
	schedule_show(scene, next);
	return NEVER; /* the switch has asked for another look */
}

nanos schedule_note_on_glass(struct scene *scene)
{
	bool overdue = scene->schedule.turn_is_overdue;

	scene->schedule.on_glass = true;
	scene->schedule.turn_is_overdue = false;
	return overdue ? scene->now + BATCH_TIME : NEVER;
}

nanos schedule_advance(struct scene *scene)
{
	struct schedule *schedule = &scene->schedule;

	count_down(scene);
	if (schedule->current && schedule->current->timeout <= 0)
		client_remove_screen(schedule->current->client, schedule->current);
	schedule_fill_vacancy(scene);

	nanos due = promote(scene);

	if (due != NEVER)
		schedule->hold_until = due;
	due = earlier(due, rotate(scene));
	if (schedule->current->timeout != NEVER)
		due = earlier(due, scene->now + schedule->current->timeout);
	return due;
}
