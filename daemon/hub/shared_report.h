/* A large reply that is in memory once, however many connections are sending it. */
#ifndef HUB_SHARED_REPORT_H
#define HUB_SHARED_REPORT_H

#include "hub/hub.h"

/* The connections that are sending a report, for one of the two budgets for unsent output. */
struct report_holders {
	struct budget *budget;
	int count;
	size_t charge; /* the report's size, while count is above 0 */
};

struct shared_report {
	char *bytes; /* with no NUL after them; a line ends in its line feed */
	size_t size;
	struct hub_moment built;		  /* only for a status */
	bool is_latest;				  /* its maker still has it */
	struct report_holders replies, responses; /* in the text protocol, and in HTTP */
};

/* Takes ownership of bytes, which are from malloc(). Let go of it with shared_report_discard(). */
struct shared_report *shared_report_new(struct hub *hub, char *bytes, size_t size);

/* Frees the report once no connection holds it. Accepts NULL. */
void shared_report_discard(struct shared_report *report);

/*
 * Keeps the report until a matching release, which must come before the hub is freed. holders is
 * one of the report's own two members.
 */
void shared_report_hold(struct shared_report *report, struct report_holders *holders);
void shared_report_release(struct shared_report *report, struct report_holders *holders);

#endif
