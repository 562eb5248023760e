#include "hub/shared_report.h"

#include <stdlib.h>

struct shared_report *shared_report_new(struct hub *hub, char *bytes, size_t size)
{
	struct shared_report *report = alloc_zeroed(sizeof(*report));

	report->bytes = bytes;
	report->size = size;
	report->is_latest = true;
	report->replies.budget = &hub->budgets.replies;
	report->responses.budget = &hub->budgets.responses;
	return report;
}

static void free_if_unused(struct shared_report *report)
{
	if (report->is_latest || report->replies.count || report->responses.count)
		return;
	free(report->bytes);
	free(report);
}

void shared_report_discard(struct shared_report *report)
{
	if (!report)
		return;
	report->is_latest = false;
	free_if_unused(report);
}

void shared_report_hold(struct shared_report *report, struct report_holders *holders)
{
	holders->count++;
	budget_charge(holders->budget, &holders->charge, report->size);
}

void shared_report_release(struct shared_report *report, struct report_holders *holders)
{
	assert(holders->count > 0);
	if (!--holders->count)
		budget_charge(holders->budget, &holders->charge, 0);
	free_if_unused(report);
}
