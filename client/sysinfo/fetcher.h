/* Keeps one lcdmux-fetch running, and gives its reports to the fields. */
#ifndef CLIENT_SYSINFO_FETCHER_H
#define CLIENT_SYSINFO_FETCHER_H

#include "client/sysinfo/fields.h"
#include "client/sysinfo/servers.h"

#include <sys/types.h>

/* The caller reads it, and calls fetcher_receive() for fd, and fetcher_start_if_due(). */
struct fetcher {
	const struct servers *servers;
	struct field **fields; /* the list is owned; a job's id is its index */
	int count;
	char *program; /* owned */

	pid_t pid;		/* 0 while none is running */
	int fd;			/* -1 then */
	long long start_due_ms; /* LLONG_MAX unless one is to be started */
	long long started_ms;
	int pause_ms; /* before the last start */
};

/*
 * Borrows the fields of these pages that come from the broker, or else those that come by HTTP. If
 * there are none, it never starts anything. Returns false and fills in error if the program is
 * missing. Call fetcher_clear() in either case.
 */
bool fetcher_init(struct fetcher *fetcher, const struct fields *pages,
		  const struct servers *servers, bool is_for_broker, char error[FIELD_ERROR_SIZE]);

/* Ends the program. */
void fetcher_clear(struct fetcher *fetcher);

void fetcher_start_if_due(struct fetcher *fetcher, const struct machine *machine);

/* Takes the reports that have come, and never waits. */
void fetcher_receive(struct fetcher *fetcher, const struct machine *machine);

#endif
