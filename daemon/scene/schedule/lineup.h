/* The screens that may have a turn at one moment, and their order. Only turns.c uses this. */
#ifndef SCENE_SCHEDULE_LINEUP_H
#define SCENE_SCHEDULE_LINEUP_H

#include "scene/schedule/schedule.h"

enum lineup_kind {
	LINEUP_ALERTS,	 /* alert messages, and whatever else is at their priority or above */
	LINEUP_MESSAGES, /* messages at info or below, fallback screens, or both */
	LINEUP_LCDD,	 /* the screens of the highest priority, under LCDd's rules */
};

/* It is valid until the schedule's screens change. */
struct lineup {
	const struct schedule *schedule;
	enum lineup_kind kind;
	enum priority top; /* the highest priority that has a screen */

	/* For LINEUP_MESSAGES: it has all fallback screens, or at least the pages with a mark. */
	bool with_fallbacks, with_marks;
};

/* Whether the screen may be on the panel. Accepts NULL. */
bool lineup_includes(const struct lineup *lineup, const struct screen *screen);

/*
 * Returns the screen after or before `from`, by priority and then in the schedule's order. It wraps
 * round at the ends, and starts from there if the line-up does not include `from`.
 */
struct screen *lineup_neighbour(const struct lineup *lineup, struct screen *from, bool forward);

/* For LINEUP_ALERTS. An alert message's rank; any other screen counts as milder than all. */
int lineup_rank(const struct screen *screen);

/* For LINEUP_ALERTS. The rank of the worst alert. */
int lineup_worst_rank(const struct lineup *lineup);

/*
 * For LINEUP_ALERTS. Returns the screen that has waited longest of those up to max_rank, or NULL.
 * It is never the current one.
 */
struct screen *lineup_longest_waiting(const struct lineup *lineup, int max_rank);

/* Returns the most urgent message that was announced after number `taken`, or NULL. */
struct screen *lineup_announced(const struct lineup *lineup, uint64_t taken);

/*
 * Returns the page at background priority that was announced last, and after number `taken`, if a
 * message at info priority could come up now. The line-up need not include it. Otherwise returns
 * NULL.
 */
struct screen *lineup_new_page(const struct lineup *lineup, uint64_t taken);

#endif
