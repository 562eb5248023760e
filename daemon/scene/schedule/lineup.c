#include "scene/schedule/lineup.h"

#include <limits.h>

static bool keeps_lcdds_rules(const struct screen *screen)
{
	return screen->source->turn_rules == TURNS_AS_IN_LCDD;
}

static bool is_background_fallback(const struct screen *screen)
{
	return screen->is_fallback && screen->priority == PRIORITY_BACKGROUND;
}

/*
 * LCDd lets its own screen stay under a background screen. With a fallback screen, neither stays.
 */
static bool gives_way(const struct schedule *schedule, const struct screen *screen)
{
	const struct screen_counts *counts = &schedule->counts[PRIORITY_BACKGROUND];

	return screen->priority == PRIORITY_BACKGROUND && counts->fallbacks &&
	       (screen->is_fallback || screen == schedule->idle_screen);
}

bool lineup_includes(const struct lineup *lineup, const struct screen *screen)
{
	if (!screen)
		return false;
	if (lineup->kind == LINEUP_ALERTS)
		return screen->priority >= PRIORITY_ALERT;
	if (lineup->kind == LINEUP_LCDD)
		return screen->priority == lineup->top && !gives_way(lineup->schedule, screen);
	if (is_background_fallback(screen))
		return lineup->with_fallbacks || (lineup->with_marks && screen->has_mark);
	return screen->source->turn_rules == TURNS_OF_A_MESSAGE && screen->priority == lineup->top;
}

static enum priority lowest_priority(const struct lineup *lineup)
{
	if (lineup->kind == LINEUP_ALERTS)
		return PRIORITY_ALERT;
	return lineup->kind == LINEUP_MESSAGES ? PRIORITY_BACKGROUND : lineup->top;
}

/*
 * Returns the screen after or before `from`, or with NULL the first or the last. NULL at the end.
 */
static struct screen *step(const struct lineup *lineup, struct screen *from, bool forward)
{
	int lowest = (int)lowest_priority(lineup), top = (int)lineup->top;
	int direction = forward ? -1 : 1, priority = forward ? top : lowest;
	struct screen *screen = NULL;

	if (from) {
		screen = forward ? TAILQ_NEXT(from, priority_link)
				 : TAILQ_PREV(from, screen_list, priority_link);
		priority = (int)from->priority + direction;
	}
	for (; !screen && priority >= lowest && priority <= top; priority += direction) {
		const struct screen_list *list = &lineup->schedule->by_priority[priority];

		screen = forward ? TAILQ_FIRST(list) : TAILQ_LAST(list, screen_list);
	}
	return screen;
}

/* The loop ends, because a line-up is never empty. */
struct screen *lineup_neighbour(const struct lineup *lineup, struct screen *from, bool forward)
{
	struct screen *screen = lineup_includes(lineup, from) ? from : NULL;

	do
		screen = step(lineup, screen, forward);
	while (!lineup_includes(lineup, screen));
	return screen;
}

int lineup_rank(const struct screen *screen)
{
	return screen_is_alert(screen) ? screen->rank : INT_MAX;
}

int lineup_worst_rank(const struct lineup *lineup)
{
	const struct screen *screen = TAILQ_FIRST(&lineup->schedule->by_priority[PRIORITY_ALERT]);

	while (!screen_is_alert(screen))
		screen = TAILQ_NEXT(screen, priority_link);
	return screen->rank;
}

/* The worse one, and of two equals the newer. */
static bool is_more_urgent(const struct screen *screen, const struct screen *other)
{
	if (lineup_rank(screen) != lineup_rank(other))
		return lineup_rank(screen) < lineup_rank(other);
	return screen->announced > other->announced;
}

static bool has_waited_longer(const struct screen *screen, const struct screen *other)
{
	if (screen->last_turn != other->last_turn)
		return screen->last_turn < other->last_turn;
	return is_more_urgent(screen, other);
}

/* Among clients' screens of these priorities LCDd shows only the first, so only that has turns. */
struct screen *lineup_longest_waiting(const struct lineup *lineup, int max_rank)
{
	const struct screen *current = lineup->schedule->current;
	bool had_a_client = lineup_includes(lineup, current) && keeps_lcdds_rules(current);
	struct screen *chosen = NULL;

	for (struct screen *screen = NULL; (screen = step(lineup, screen, true));) {
		bool may_show = !keeps_lcdds_rules(screen) || !had_a_client;

		had_a_client |= keeps_lcdds_rules(screen);
		if (may_show && screen != current && lineup_rank(screen) <= max_rank &&
		    (!chosen || has_waited_longer(screen, chosen)))
			chosen = screen;
	}
	return chosen;
}

struct screen *lineup_announced(const struct lineup *lineup, uint64_t taken)
{
	struct screen *chosen = NULL;

	for (struct screen *screen = NULL; (screen = step(lineup, screen, true));)
		if (screen->announced > taken && lineup_includes(lineup, screen) &&
		    (!chosen || is_more_urgent(screen, chosen)))
			chosen = screen;
	return chosen;
}

struct screen *lineup_new_page(const struct lineup *lineup, uint64_t taken)
{
	struct screen *screen, *chosen = NULL;

	if (lineup->top > PRIORITY_INFO)
		return NULL;
	TAILQ_FOREACH(screen, &lineup->schedule->by_priority[PRIORITY_BACKGROUND], priority_link)
		if (screen->source->turn_rules == TURNS_OF_A_PAGE &&
		    screen->announced > (chosen ? chosen->announced : taken))
			chosen = screen;
	return chosen;
}
