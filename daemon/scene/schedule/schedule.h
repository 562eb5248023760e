/*
 * Chooses which screen is shown, by priority, rotation and timeout, and sends its owner `listen`
 * and `ignore`. It borrows the screens: their owners add them, and remove them before freeing them.
 */
#ifndef SCENE_SCHEDULE_SCHEDULE_H
#define SCENE_SCHEDULE_SCHEDULE_H

#include "scene/screens/screen.h"

/* A client that sends nothing for this long has finished building its screen. */
#define CLIENT_PAUSE (10 * MILLISECOND)

/* A client that never pauses gets this long to build its screen. */
#define MAX_BUILD_TIME (125 * MILLISECOND)

TAILQ_HEAD(screen_list, screen);

struct schedule {
	struct screen_context *context;
	struct screen_list by_priority[PRIORITY_COUNT]; /* by rank, then by arrival */
	struct screen *idle_screen; /* at background priority, it comes after all the others */
	int fallback_count;
	bool rotating;

	struct screen *current;	  /* NULL only between its removal and the next choice */
	struct screen *successor; /* next in the list after a removed current screen */
	nanos shown_at;		  /* when the current screen was chosen */
	nanos counted_at;	  /* when its timeout was last counted down */
	/* Displays wait until then, as the current screen may be replaced. */
	nanos hold_until;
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

/*
 * At background priority, a fallback screen replaces the idle screen and gives way to every other.
 */
void schedule_set_fallback(struct schedule *schedule, struct screen *screen, bool is_fallback);

/*
 * Makes this the current screen, unless one of a higher priority or an earlier rank is due to show.
 */
void schedule_bring_up(struct schedule *schedule, struct screen *screen);

/*
 * Once the screen has been current for this many ticks in total, schedule_timed_out() returns it.
 */
void schedule_set_timeout(struct schedule *schedule, struct screen *screen, int ticks);

/* Makes this the current screen, whatever its priority. */
void schedule_show(struct schedule *schedule, struct screen *screen);

/* If there is no current screen, because it was removed, chooses the next one at once. */
void schedule_ensure_current(struct schedule *schedule);

/* Like schedule_ensure_current(), but also replaces a current screen that has become hidden. */
void schedule_ensure_visible(struct schedule *schedule);

/* Goes to the next or the previous screen of the highest priority. */
void schedule_step(struct schedule *schedule, bool forward);

/* Returns the current screen if it has timed out, or else NULL. The caller must remove it. */
struct screen *schedule_timed_out(struct schedule *schedule);

/*
 * Makes the switches that are due, after which there is always a current screen. Returns when to
 * call again, or NEVER.
 */
nanos schedule_advance(struct schedule *schedule);

/*
 * Returns when a display may switch to the current screen, which is once its client has had the
 * chance to draw it. There must be a current screen.
 */
nanos schedule_ready_at(const struct schedule *schedule);

/*
 * Records that a display shows the current screen. If the rotation was waiting for that, returns
 * when to call schedule_advance(). Otherwise returns NEVER.
 */
nanos schedule_note_on_glass(struct schedule *schedule);

#endif
