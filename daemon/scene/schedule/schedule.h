/* Which screen shows: priorities, rotation and timeouts. Tells clients to listen and ignore. */
#ifndef SCENE_SCHEDULE_SCHEDULE_H
#define SCENE_SCHEDULE_SCHEDULE_H

#include "scene/screens/screen.h"

TAILQ_HEAD(screen_list, screen);

struct schedule {
	struct screen_list classes[PRIORITY_COUNT]; /* each in order of arrival */
	struct screen *current;	  /* NULL only between a removal and the next pick */
	struct screen *successor; /* of a removed current screen */
	nanos shown_at, counted_at;
	nanos hold_until; /* the current screen may be only a stopgap until then */
	bool rotating;
	bool on_glass;	      /* a display has switched to the current screen */
	bool turn_is_overdue; /* and the rotation has been waiting for that */
};

void schedule_init(struct schedule *schedule);
void schedule_add(struct scene *scene, struct screen *screen);
void schedule_remove(struct scene *scene, struct screen *screen);
void schedule_set_priority(struct scene *scene, struct screen *screen, enum priority priority);
void schedule_set_timeout(struct scene *scene, struct screen *screen, int ticks);

/* If the current screen was removed, picks the next at once. */
void schedule_fill_vacancy(struct scene *scene);

/* The same, and also if the current screen has just been hidden. */
void schedule_leave_hidden(struct scene *scene);

void schedule_show(struct scene *scene, struct screen *screen);

/* To the next or the previous screen of the top priority. */
void schedule_step(struct scene *scene, bool forward);

/* Makes the switches that are due. Returns when to call again. */
nanos schedule_advance(struct scene *scene);

/* A display shows the current screen. Returns when to call schedule_advance() for that, or NEVER.
 */
nanos schedule_note_on_glass(struct scene *scene);

/* When the current screen is fit to be seen: its client has had the chance to draw it. */
nanos schedule_ready_at(const struct scene *scene);

#endif
