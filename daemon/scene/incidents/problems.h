/* Keeps the problems that come from monitoring tools current, bounded, and sure to end. */
#ifndef SCENE_INCIDENTS_PROBLEMS_H
#define SCENE_INCIDENTS_PROBLEMS_H

#include "scene/incidents/incident.h"

/* A little over a day, which is the longest interval at which monitors commonly repeat an alert. */
#define DEFAULT_PROBLEM_TTL (SECOND * 25 * 3600)

struct reported_problem {
	const char *id; /* a valid message id */
	/* Of at most MAX_MONITOR_TEXT bytes, and used as scratch space. NULL if it is over. */
	char *text;
	enum severity severity;
	uint64_t outage; /* as in struct claim */
};

/* What a monitor says in one request. */
struct problem_report {
	const struct reported_problem *problems;
	int count;
	uint64_t sender, group; /* as in struct claim */
	bool is_complete;	/* the group has no other problems */
	int truncated;		/* how many others it has */

	/* For every problem. The priority may be unset and the expiry NEVER, for the defaults. */
	struct content options;
	int row;
	nanos expires_at;
};

/*
 * Begins, renews and ends the report's problems. Beyond MAX_ALERTS_KEPT, the mildest are dropped
 * and counted. Keeps no pointer into report.
 */
void problems_apply(struct incidents *incidents, const struct problem_report *report);

/*
 * If a monitor's problem has this id, replaces its text, changes nothing else, and returns true.
 * Uses text as scratch space.
 */
bool problem_set_text(struct incidents *incidents, const char *id, char *text);

#endif
