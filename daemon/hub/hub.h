/* All the scenes and displays that a config describes. It does no I/O, and is given its clock. */
#ifndef HUB_HUB_H
#define HUB_HUB_H

#include "hub/display.h"

/* Hears of changes: to a display's picture or, with NULL, possibly to anything else. */
struct observer {
	LIST_ENTRY(observer) link;
	void (*notify)(struct observer *observer, struct display *display);
};

struct hub {
	const struct config *config;
	struct time_source time;
	int scene_count, display_count;
	struct scene *scenes[MAX_DISPLAYS];
	struct display *displays[MAX_DISPLAYS];
	LIST_HEAD(, observer) observers; /* none may leave during a notification */

	nanos started_at, throttled_until;
	int connections;
	int client_bytes; /* used of MAX_SHARED_CLIENT_MEMORY */
	int reply_bytes;  /* waiting to be sent to clients of the text protocol */
	uint64_t commands, refusals, dropped_lines;
};

struct hub_callbacks {
	nanos (*read_clock)(void *context);
	void (*on_due_moved)(void *context); /* hub_due() may have changed. May be NULL */
	void *context;
};

/* Borrows config. Free the result with hub_free(). */
struct hub *hub_new(const struct config *config, const struct hub_callbacks *callbacks);

/* Its clients must be gone. Accepts NULL. */
void hub_free(struct hub *hub);

static inline nanos hub_now(const struct hub *hub)
{
	return time_now(&hub->time);
}

/* Call after the config changes. */
void hub_configure(struct hub *hub);

/* When hub_advance() is wanted, or NEVER. */
nanos hub_due(const struct hub *hub);
void hub_advance(struct hub *hub, nanos now);

/*
 * Tells how much CPU time the last hub_advance() took. The next waits for several times that, so
 * that a screen which is very costly to draw leaves the loop time for its clients.
 */
void hub_rest(struct hub *hub, nanos now, nanos cost);

void hub_notify(struct hub *hub, struct display *display);

struct hub_totals {
	int clients, screens, messages;
	int message_bytes; /* used of MAX_SHARED_MESSAGE_TEXT */
};

/* Over all scenes. */
struct hub_totals hub_totals(const struct hub *hub);

/* By section name, in any case. NULL and problem if there is none. */
struct display *hub_find_display(const struct hub *hub, const char *name, struct problem *problem);

#endif
