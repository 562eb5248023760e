/*
 * Owns all the scenes and displays that a config describes. It does no I/O, and reads the time
 * through a callback. Use it on the event loop's thread only.
 */
#ifndef HUB_HUB_H
#define HUB_HUB_H

#include "hub/display.h"
#include "scene/incidents/alerts.h"
#include "util/budget.h"

/* The memory that all displays share. */
struct budgets {
	struct budget clients;		    /* their screens, widgets and menus */
	struct budget replies;		    /* waiting to be sent in the text protocol */
	struct budget messages;		    /* their text, and their graphs' values */
	struct budget requests;		    /* unfinished HTTP requests */
	struct budget responses;	    /* unsent HTTP responses */
	struct budget uploads;		    /* photos that are being sent or decoded */
	struct budget json;		    /* the one body that is being parsed */
	struct budget values, owned_values; /* their texts, options and plots */
};

/*
 * A listener for changes. display is the one whose picture has changed, or NULL if anything else
 * may have changed. The caller owns the struct, links it into hub->observers, and unlinks it before
 * freeing it.
 */
struct observer {
	LIST_ENTRY(observer) link;
	void (*notify)(struct observer *observer, struct display *display);
};

/* The readers that wait for a report. net/readers.c manages it, for both servers. */
struct reader_queue {
	TAILQ_HEAD(, reader) waiting;
	nanos rests_until;
};

/* The files that the daemon keeps up to date. */
enum saved_file { SAVED_MESSAGES, SAVED_VALUES, SAVED_FILE_COUNT };

struct hub {
	const struct config *config;
	struct time_source time;
	int scene_count, display_count;
	struct scene *scenes[MAX_DISPLAYS];
	struct display *displays[MAX_DISPLAYS];
	LIST_HEAD(, observer) observers; /* none may be unlinked during a notification */

	uint64_t changes;		  /* see hub_note_change() */
	struct observer *change_observer; /* NULL, or a quick one for hub_note_change() */
	struct shared_report *status;	  /* the latest that was built, or NULL */
	SLIST_HEAD(, screenshot_maker) screenshot_makers;
	TAILQ_HEAD(, upload) uploads; /* the oldest first */
	struct reader_queue readers;

	nanos started_at, throttled_until;
	int connections;
	struct budgets budgets;
	struct history history;
	uint64_t commands, refusals, dropped_lines;
	char *save_errors[SAVED_FILE_COUNT]; /* NULL for a file whose last save did not fail */
};

struct hub_callbacks {
	nanos (*read_clock)(void *context);
	nanos (*read_calendar)(void *context);
	void (*on_due_changed)(void *context); /* hub_due() may have changed. May be NULL */
	void *context;
};

/*
 * Copies callbacks. Borrows config and the callbacks' context until hub_free(), which frees the
 * result.
 */
struct hub *hub_new(const struct config *config, const struct hub_callbacks *callbacks);

/*
 * Frees the hub with its scenes and displays. Remove all clients and finish all writers first.
 * Accepts NULL.
 */
void hub_free(struct hub *hub);

static inline nanos hub_now(const struct hub *hub)
{
	return time_now(&hub->time);
}

/*
 * Says that what `status` reports may have changed. It is cheap enough for every command. Commands,
 * HTTP requests and hub_notify() call it, so the code that they run need not.
 */
static inline void hub_note_change(struct hub *hub)
{
	hub->changes++;
	if (hub->change_observer)
		hub->change_observer->notify(hub->change_observer, NULL);
}

/* A point in time, and in the sequence of changes. */
struct hub_moment {
	nanos time;
	uint64_t changes;
};

static inline struct hub_moment hub_this_moment(const struct hub *hub)
{
	return (struct hub_moment){ hub_now(hub), hub->changes };
}

/* Applies the config to every scene and display. Call after the config changes. */
void hub_configure(struct hub *hub);

/* Call after the calendar clock has been set. */
void hub_note_clock_set(struct hub *hub);

/* Returns the time at which hub_advance() should next be called, or NEVER. */
nanos hub_due(const struct hub *hub);

/* Advances each scene that is due at now, draws its displays, and notifies the observers. */
void hub_advance(struct hub *hub, nanos now);

/*
 * Throttles drawing. cost is the CPU time that the last hub_advance() took. hub_due() then stays at
 * least several times that after now, so that a screen which is very costly to draw still leaves
 * the loop time to serve clients.
 */
void hub_throttle(struct hub *hub, nanos now, nanos cost);

/* Calls every observer with display, which may be NULL. */
void hub_notify(struct hub *hub, struct display *display);

/* Records a copy of the reason why the file cannot be saved, or NULL once it can. */
void hub_set_save_error(struct hub *hub, enum saved_file file, const char *error);

/* Returns the reason for the first file that cannot be saved, or NULL. The hub owns it. */
const char *hub_save_error(const struct hub *hub);

struct hub_totals {
	int clients, screens, messages, pages, values;
};

/* Returns the sums over all scenes. */
struct hub_totals hub_totals(const struct hub *hub);
struct alert_counts hub_count_alerts(const struct hub *hub);

/*
 * Finds a display by its section's name, ignoring case. The hub owns the result. Returns NULL and
 * sets failure if there is none.
 */
struct display *hub_find_display(const struct hub *hub, const char *name, struct failure *failure);

#endif
