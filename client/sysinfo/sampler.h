/* Keeps the fields' texts current: samples the machine, and waits for commands and servers. */
#ifndef CLIENT_SYSINFO_SAMPLER_H
#define CLIENT_SYSINFO_SAMPLER_H

#include "client/sysinfo/fetcher.h"

#define FETCHER_COUNT 2

struct sampler {
	struct machine machine;
	struct fields *pages; /* borrowed */
	struct fetcher fetchers[FETCHER_COUNT];
	int route_watch;
	int signal_fd;	    /* -1 unless there are commands or fetchers */
	struct pollfd *fds; /* owned; room for all that is waited for */
	bool has_news;	    /* from a command or a sensor */
	long long sample_due_ms, route_due_ms;
};

/*
 * Takes a sampler that is zeroed but for its machine. Borrows the other arguments. Returns false
 * and fills in error on failure. Call sampler_clear() in either case.
 */
bool sampler_start(struct sampler *sampler, struct fields *pages, const struct servers *servers,
		   char error[FIELD_ERROR_SIZE]);
void sampler_clear(struct sampler *sampler);

/* Reads what is due. Returns whether that was a sample. */
bool sampler_read(struct sampler *sampler);

/* Returns when to call sampler_read(). */
long long sampler_due_ms(const struct sampler *sampler);

/*
 * Waits for one thing to happen, which may be on `other`, or until wake_ms at the latest. Returns
 * whether a server has reported, which needs no sampler_read(). A signal that ends the program does
 * so here.
 */
bool sampler_wait(struct sampler *sampler, struct pollfd *other, long long wake_ms);

#endif
