#include "hub/shared_status.h"

#include "hub/report.h"

#include <string.h>

/*
 * Ages, ttls and the panels' counters move without any change being noted, so a status also
 * expires. A short one is cheap to build, and expires sooner.
 */
#define LIFETIME_PER_BYTE MICROSECOND
#define MAX_LIFETIME (100 * MILLISECOND)

static bool is_recent_enough(const struct shared_report *status, struct hub_moment asked)
{
	nanos lifetime = earlier((nanos)status->size * LIFETIME_PER_BYTE, MAX_LIFETIME);

	return status->built.changes >= asked.changes && status->built.time + lifetime > asked.time;
}

struct shared_report *shared_status_get(struct hub *hub, struct hub_moment asked)
{
	if (hub->status && is_recent_enough(hub->status, asked))
		return hub->status;
	struct hub_moment began = hub_this_moment(hub);

	shared_report_discard(hub->status);
	char *line = report_status(hub);
	size_t length = strlen(line);

	line[length] = '\n';
	hub->status = shared_report_new(hub, line, length + 1);
	hub->status->built = began;
	return hub->status;
}
