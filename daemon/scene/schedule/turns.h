/*
 * Decides whose turn it is on the panel. The rules are numbered as in docs/turns.md. Nothing else
 * chooses a screen, except that the menu and the GoodBye rows put themselves up.
 */
#ifndef SCENE_SCHEDULE_TURNS_H
#define SCENE_SCHEDULE_TURNS_H

#include "scene/schedule/schedule.h"

struct turns {
	struct schedule *schedule;
	bool rotating; /* AutoRotate, as the Hold key has left it */
	bool hold;     /* that key has stopped the rotation, which stops the alerts too */
	bool fallback_is_next;
	nanos message_changed_at; /* the latest at info priority or below */
	nanos input_key_at;	  /* of the last key for the menu or another input screen */
	nanos acknowledged_at;	  /* of the last ack */
	struct screen *cover;	  /* see turns_set_cover() */

	/* The serial of a page that came up as new or by a key, and may finish its turn. Or 0. */
	uint64_t new_page;

	uint64_t turn_count;	      /* gives the screens' last_turn */
	uint64_t announcements;	      /* gives the screens' `announced` */
	uint64_t announcements_taken; /* those up to this number have had their chance to come up */
};

/* Borrows schedule, which must outlive turns. */
void turns_init(struct turns *turns, struct schedule *schedule);

/* Ends Hold, and returns to what AutoRotate says. */
void turns_end_hold(struct turns *turns);
void turns_toggle_hold(struct turns *turns);

/* Records that a message or a page is new, or has become more urgent, so that it comes up if it
 * may. */
void turns_announce(struct turns *turns, struct screen *screen);

/* Records that a message is new, or shows something else than before. */
void turns_note_change(struct turns *turns, struct screen *screen);

/* Call once an acknowledged alert has its new priority. */
void turns_note_ack(struct turns *turns, struct screen *screen);

/* Call after a key has been handled. */
void turns_note_key(struct turns *turns);

/* Treats all messages as old, as those from the state file are. */
void turns_forget_announcements(struct turns *turns);

/*
 * Brings up a new message, and chooses a screen if the current one has been removed or hidden. It
 * is for a command that needs the current screen before the next turns_advance().
 */
void turns_settle(struct turns *turns);

/* Goes to the next or the previous of the screens that may show now. */
void turns_step(struct turns *turns, bool forward);

/* The same, but it also reaches the fallback screens that are waiting for messages to go quiet. */
void turns_browse(struct turns *turns, bool forward);

/* Call after a key has chosen a sheet, counted from 0. The turn lasts for it and those after it. */
void turns_continue_at(struct turns *turns, int sheet, int sheets);

/*
 * Keeps this screen on the panel, whatever else there is, and borrows it until the next call.
 * Whatever is announced meanwhile waits. With NULL, the screen that was covered comes back.
 */
void turns_set_cover(struct turns *turns, struct screen *screen);

/* Whether an alert has been announced since `announcements` had this value. */
bool turns_has_alert_after(const struct turns *turns, uint64_t announcements);

/*
 * Makes the switches that are due, after which there is always a current screen. Returns when to
 * call again, or NEVER.
 */
nanos turns_advance(struct turns *turns);

#endif
