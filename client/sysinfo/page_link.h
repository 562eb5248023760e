/* A connection to the daemon that keeps pages equal to the fields. */
#ifndef CLIENT_SYSINFO_PAGE_LINK_H
#define CLIENT_SYSINFO_PAGE_LINK_H

#include "client/link.h"
#include "client/sysinfo/plain_rows.h"
#include "client/sysinfo/value_sender.h"

#include <limits.h>

#define NEVER_MS LLONG_MAX

/* Its functions report errors as those of `struct link` do. */
struct page_link {
	struct link link; /* its fd is -1 while there is no connection */
	struct value_sender values;
	struct plain_rows *plain; /* owned; NULL if the daemon has pages */
	int replies_owed;
	long long sent_at_ms;

	/* Kept open, as opening one costs more than all that is written to it. */
	FILE *out;
	char *commands;
	size_t size;
};

/* Connects as this machine. Call page_link_close() whatever the outcome. */
enum outcome page_link_open(struct page_link *page, const struct invocation *invocation,
			    const char *machine, const char *priority, bool quiet);

void page_link_close(struct page_link *page);

/*
 * Whether to wake up for what the daemon sends. Otherwise the replies wait for the next update,
 * which saves waking up for them.
 */
bool page_link_awaits_events(const struct page_link *page);

/* Returns when to update even if no field has been read, or NEVER_MS. */
long long page_link_due_ms(const struct page_link *page);

/* Takes the replies that have come, and sends what has changed. */
enum outcome page_link_update(struct page_link *page, struct fields *pages, bool is_sample,
			      long long now_ms);

/* Only takes the replies and the events. */
enum outcome page_link_receive(struct page_link *page);

#endif
