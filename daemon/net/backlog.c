#include "net/backlog.h"

#include "util/output.h"

#include <assert.h>
#include <event2/buffer.h>
#include <stdlib.h>
#include <sys/param.h>

#define BACKLOG_LIMIT 65536
#define BACKLOG_LIMIT_LOW_MEMORY 2048 /* while the budget is spent */

struct backlog {
	struct evbuffer *bytes;
	struct budget *budget;
	size_t charge; /* for all of `bytes` but the report, which has a charge of its own */
	struct shared_report *report; /* held while `bytes` points into it */
	size_t report_end;	      /* the number of bytes up to the end of that report */
};

struct backlog *backlog_new(struct budget *budget)
{
	struct backlog *backlog = alloc_zeroed(sizeof(*backlog));

	backlog->bytes = must(evbuffer_new());
	backlog->budget = budget;
	return backlog;
}

void backlog_free(struct backlog *backlog)
{
	backlog_drop_all(backlog);
	evbuffer_free(backlog->bytes);
	free(backlog);
}

size_t backlog_size(const struct backlog *backlog)
{
	return evbuffer_get_length(backlog->bytes);
}

static size_t limit(const struct backlog *backlog)
{
	return budget_is_spent(backlog->budget) ? BACKLOG_LIMIT_LOW_MEMORY : BACKLOG_LIMIT;
}

bool backlog_is_full(const struct backlog *backlog)
{
	return backlog->report || backlog->charge >= limit(backlog);
}

bool backlog_overflows(const struct backlog *backlog)
{
	return backlog->charge >= 2 * limit(backlog);
}

static void update_charge(struct backlog *backlog)
{
	size_t shared = backlog->report ? MIN(backlog->report->size, backlog->report_end) : 0;

	budget_charge(backlog->budget, &backlog->charge, backlog_size(backlog) - shared);
}

/* Call after size bytes have left the front of the buffer. */
static void note_removal(struct backlog *backlog, size_t size)
{
	backlog->report_end -= MIN(size, backlog->report_end);
	if (backlog->report && !backlog->report_end) {
		shared_report_release(backlog->report, &backlog->report->replies);
		backlog->report = NULL;
	}
	update_charge(backlog);
}

void backlog_add(struct backlog *backlog, const char *line, size_t size)
{
	assert(size > 0 && line[size - 1] == '\n');
	output_add(backlog->bytes, line, size);
	update_charge(backlog);
}

void backlog_add_report(struct backlog *backlog, struct shared_report *report)
{
	if (backlog->report || !budget_excess(backlog->budget, report->size)) {
		backlog_add(backlog, report->bytes, report->size);
		return;
	}
	shared_report_hold(report, &report->replies);
	evbuffer_add_reference(backlog->bytes, report->bytes, report->size, NULL, NULL);
	backlog->report = report;
	backlog->report_end = backlog_size(backlog);
}

int backlog_send(struct backlog *backlog, int fd)
{
	int sent = backlog_size(backlog) ? evbuffer_write(backlog->bytes, fd) : 0;

	if (sent > 0)
		note_removal(backlog, (size_t)sent);
	return sent;
}

void backlog_drop_all(struct backlog *backlog)
{
	size_t size = backlog_size(backlog);

	evbuffer_drain(backlog->bytes, size);
	note_removal(backlog, size);
}

bool backlog_keep_first_line(struct backlog *backlog, uint64_t *dropped)
{
	size_t size = (size_t)(evbuffer_search(backlog->bytes, "\n", 1, NULL).pos + 1),
	       old_size = backlog_size(backlog);
	char *first = budget_excess(backlog->budget, size) ? NULL : alloc_zeroed(size + 1);
	bool is_kept = first != NULL;

	if (is_kept)
		evbuffer_remove(backlog->bytes, first, size);
	for (char *line; (line = evbuffer_readln(backlog->bytes, NULL, EVBUFFER_EOL_LF));
	     free(line))
		++*dropped;
	note_removal(backlog, old_size);
	if (is_kept)
		backlog_add(backlog, first, size);
	free(first);
	return is_kept;
}
