/*
 * Keeps the latest result of report_status(), so that it is built once for each change however many
 * readers ask for it, and is in memory once however many connections are sending it.
 */
#ifndef HUB_SHARED_STATUS_H
#define HUB_SHARED_STATUS_H

#include "hub/hub.h"

/* The connections that are sending a status, for one of the two budgets for unsent output. */
struct status_holders {
	struct budget *budget;
	int count;
	size_t charge; /* the status's size, while count is above 0 */
};

struct shared_status {
	char *line; /* the JSON and a line feed, with no NUL after them */
	size_t size;
	struct hub_moment built;
	bool is_latest;
	struct status_holders replies, responses; /* in the text protocol, and in HTTP */
};

/*
 * Returns a status that has every change up to the moment at which the reader asked. One build
 * therefore serves all the readers that were waiting for it. The hub owns the result, which is
 * valid until the next call unless the caller holds it.
 */
struct shared_status *shared_status_get(struct hub *hub, struct hub_moment asked);

/* Lets go of the hub's latest status, if there is one. */
void shared_status_discard(struct hub *hub);

/*
 * Keeps the status until a matching release, which must come before the hub is freed. holders is
 * one of the status's own two members.
 */
void shared_status_hold(struct shared_status *status, struct status_holders *holders);
void shared_status_release(struct shared_status *status, struct status_holders *holders);

#endif
