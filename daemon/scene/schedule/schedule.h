/*
 * Chooses which screen is shown, by priority, rotation and timeout, and sends its owner `listen`
 * and `ignore`. It borrows the screens: their owners add them, and remove them before freeing them.
 */
#ifndef SCENE_SCHEDULE_SCHEDULE_H
#define SCENE_SCHEDULE_SCHEDULE_H

#include "scene/screens/screen.h"

/* A client that sends nothing for this long has finished building its screen. */
#define CLIENT_PAUSE (10 * MILLISECOND)

/* A client that never pauses gets this long to build it. */
#define MAX_BUILD_TIME (125 * MILLISECOND)

TAILQ_HEAD(screen_list, screen);

struct schedule {
	struct screen_context *context;
	struct screen_list by_priority[PRIORITY_COUNT]; /* each in order of arrival */
	struct screen *idle_screen; /* at background priority, it comes after all the others */
	bool rotating;

	struct screen *current;	  /* NULL only between its removal and the next choice */
	struct screen *successor; /* the one that followed a current screen that was removed */
	nanos shown_at;		  /* when the current screen was chosen */
	nanos counted_at;	  /* up to when its timeout has been counted down */
	nanos hold_until; /* until then another screen may be about to replace the current one */
	bool on_glass;	  /* a display has switched to the current screen */
	bool rotation_overdue; /* the rotation is waiting for on_glass */
};

/* Borrows context. */
void schedule_init(struct schedule *schedule, struct screen_context *context);

void schedule_add(struct schedule *schedule, struct screen *screen);
void schedule_remove(struct schedule *schedule, struct screen *screen);
void schedule_set_priority(struct schedule *schedule, struct screen *screen,
			   enum priority priority);

/* After so many ticks on show in all, schedule_timed_out() returns the screen. */
void schedule_set_timeout(struct schedule *schedule, struct screen *screen, int ticks);

/* Makes this the current screen, whatever its priority. */
void schedule_show(struct schedule *schedule, struct screen *screen);

/* If the current screen was removed, chooses the next at once. */
void schedule_ensure_current(struct schedule *schedule);

/* The same, and also if the current screen has just been hidden. */
void schedule_ensure_visible(struct schedule *schedule);

/* Goes to the next or the previous screen of the highest priority. */
void schedule_step(struct schedule *schedule, bool forward);

/* The current screen if its timeout has run out, which the caller must then remove; or NULL. */
struct screen *schedule_timed_out(struct schedule *schedule);

/* Makes the switches that are due, after which there is a current screen. Returns when to call
 * again. */
nanos schedule_advance(struct schedule *schedule);

/* When a display may switch to the current screen: once its client has had the chance to draw it.
 */
nanos schedule_ready_at(const struct schedule *schedule);

/* A display shows the current screen. Returns when to call schedule_advance() for that, or NEVER.
 */
nanos schedule_note_on_glass(struct schedule *schedule);

#endif
