#include "hub/shared_status.h"

#include "hub/report.h"

#include <stdlib.h>
#include <string.h>

/*
 * Ages, ttls and the panels' counters move without any change being noted, so a status also
 * expires. A short one is cheap to build, and expires sooner.
 */
#define LIFETIME_PER_BYTE MICROSECOND
#define MAX_LIFETIME (100 * MILLISECOND)

static bool is_recent_enough(const struct shared_status *status, struct hub_moment asked)
{
	nanos lifetime = earlier((nanos)status->size * LIFETIME_PER_BYTE, MAX_LIFETIME);

	return status->built.changes >= asked.changes && status->built.time + lifetime > asked.time;
}

static struct shared_status *build(struct hub *hub)
{
	struct shared_status *status = alloc_zeroed(sizeof(*status));

	status->built = hub_this_moment(hub);
	status->line = report_status(hub);
	status->size = strlen(status->line) + 1;
	status->line[status->size - 1] = '\n';
	status->is_latest = true;
	status->replies.budget = &hub->budgets.replies;
	status->responses.budget = &hub->budgets.responses;
	return status;
}

static void free_if_unused(struct shared_status *status)
{
	if (status->is_latest || status->replies.count || status->responses.count)
		return;
	free(status->line);
	free(status);
}

void shared_status_discard(struct hub *hub)
{
	if (!hub->status)
		return;
	hub->status->is_latest = false;
	free_if_unused(hub->status);
	hub->status = NULL;
}

struct shared_status *shared_status_get(struct hub *hub, struct hub_moment asked)
{
	if (!hub->status || !is_recent_enough(hub->status, asked)) {
		shared_status_discard(hub);
		hub->status = build(hub);
	}
	return hub->status;
}

void shared_status_hold(struct shared_status *status, struct status_holders *holders)
{
	holders->count++;
	budget_charge(holders->budget, &holders->charge, status->size);
}

void shared_status_release(struct shared_status *status, struct status_holders *holders)
{
	assert(holders->count > 0);
	if (!--holders->count)
		budget_charge(holders->budget, &holders->charge, 0);
	free_if_unused(status);
}
