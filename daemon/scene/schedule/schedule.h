/*
 * Holds a scene's screens by priority, and the current one. It counts down timeouts, and sends a
 * screen's owner `listen` and `ignore`; turns.h decides which screen is to be current. It borrows
 * the screens: their owners add them, and remove them before freeing them.
 */
#ifndef SCENE_SCHEDULE_SCHEDULE_H
#define SCENE_SCHEDULE_SCHEDULE_H

#include "scene/screens/screen.h"

/* A client that sends nothing for this long has finished building its screen. */
#define CLIENT_PAUSE (10 * MILLISECOND)

/* A client that never pauses gets this long to build its screen. */
#define MAX_BUILD_TIME (125 * MILLISECOND)

TAILQ_HEAD(screen_list, screen);

/* Of the screens at one priority. */
struct screen_counts {
	int all, messages, pages, fallbacks;
};

struct schedule {
	struct screen_context *context;
	struct screen_list by_priority[PRIORITY_COUNT]; /* by rank, then by arrival */
	struct screen_counts counts[PRIORITY_COUNT];
	struct screen *idle_screen; /* at background priority, it comes after all the others */

	struct screen *current;	  /* NULL only between its removal and the next choice */
	struct screen *successor; /* next in the list after a removed current screen */
	nanos shown_at;		  /* when the current screen was chosen */
	nanos turn_began_at;	  /* earlier than that if it has taken over another's turn */
	nanos turn_ends_at;	  /* if a key has turned its sheets; otherwise NEVER */
	nanos counted_at;	  /* when its timeout was last counted down */
	/* Displays wait until then, as the current screen may be replaced. */
	nanos switch_at;
	bool on_glass;	       /* a display has switched to the current screen */
	bool rotation_overdue; /* the rotation is waiting for on_glass */
};

/*
 * schedule must be zeroed. Borrows context, which must outlive it. The caller must keep at least
 * one screen in the schedule whenever a screen has to be chosen.
 */
void schedule_init(struct schedule *schedule, struct screen_context *context);

/*
 * Adds the screen after the others of its priority and rank, and borrows it until
 * schedule_remove().
 */
void schedule_add(struct schedule *schedule, struct screen *screen);

/* Does not free the screen. If it was current, none is until the next one is chosen. */
void schedule_remove(struct schedule *schedule, struct screen *screen);

/* If the priority differs, moves the screen to the end of the list for the new one. */
void schedule_set_priority(struct schedule *schedule, struct screen *screen,
			   enum priority priority);

/* The same with a rank, which places the screen before those of a higher one. */
void schedule_set_place(struct schedule *schedule, struct screen *screen, enum priority priority,
			int rank);

void schedule_set_fallback(struct schedule *schedule, struct screen *screen, bool is_fallback);

/* Returns the sums over the priorities from `lowest` up. */
struct screen_counts schedule_count_from(const struct schedule *schedule, enum priority lowest);

/* Returns the highest priority that has a screen. */
enum priority schedule_top_priority(const struct schedule *schedule);

/*
 * Once the screen has been current for this many ticks in total, schedule_timed_out() returns it.
 */
void schedule_set_timeout(struct schedule *schedule, struct screen *screen, int ticks);

/* Returns the current screen if it has timed out, or else NULL. The caller must remove it. */
struct screen *schedule_timed_out(struct schedule *schedule);

/* Returns when the current screen, which must exist, will time out, or NEVER. */
nanos schedule_timeout_at(const struct schedule *schedule);

/* Makes this the current screen, whatever its priority. Accepts NULL. */
void schedule_show(struct schedule *schedule, struct screen *screen);

/*
 * Returns when a newly queued screen may become current: once its client pauses, or has used up its
 * time for building the screen.
 */
nanos schedule_selectable_at(const struct screen *screen);

/*
 * Returns when a display may switch to the current screen, which is once its client has had the
 * chance to draw it. There must be a current screen.
 */
nanos schedule_ready_at(const struct schedule *schedule);

/*
 * Records that a display shows the current screen. If the rotation was waiting for that, returns
 * when to call turns_advance(). Otherwise returns NEVER.
 */
nanos schedule_note_on_glass(struct schedule *schedule);

#endif
