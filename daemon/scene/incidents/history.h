/* The latest events of all displays' problems and notices, so that nothing ends unseen. */
#ifndef SCENE_INCIDENTS_HISTORY_H
#define SCENE_INCIDENTS_HISTORY_H

#include "scene/messages/severity.h"
#include "util/time_source.h"

#define MAX_HISTORY_EVENTS 100

enum event_kind { EVENT_BEGAN, EVENT_ACKNOWLEDGED, EVENT_ENDED, EVENT_EXPIRED, EVENT_DROPPED };

/* Indexed by enum event_kind, and ends with NULL. */
extern const char *const event_names[];

struct history_event {
	enum event_kind kind;
	enum severity severity;
	const char *display, *id, *text;
	nanos at;   /* on the monotonic clock; LONG_AGO if it was before the daemon's start */
	nanos date; /* on the calendar clock */
};

/* It starts zeroed but for `time`, which it borrows. */
struct history {
	const struct time_source *time;
	int count;
	struct history_event *events[MAX_HISTORY_EVENTS]; /* the oldest first */
};

/* Copies the event and its strings. Its date follows from `at`, unless that is LONG_AGO. */
void history_add(struct history *history, const struct history_event *event);

/* Corrects the dates, as a board without a real-time clock learns the time only after its boot. */
void history_note_clock_set(struct history *history);

void history_clear(struct history *history);

#endif
