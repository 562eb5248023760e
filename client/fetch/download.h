/* One GET, with its redirects, within the limits of time and size. */
#ifndef CLIENT_FETCH_DOWNLOAD_H
#define CLIENT_FETCH_DOWNLOAD_H

#include "client/fetch/curl_loop.h"
#include "client/fetch/reply.h"

/* What all downloads share. */
struct downloader {
	struct curl_loop loop;
	size_t large_bytes;   /* held by the replies that are large */
	long long trimmed_ms; /* when free memory was last given back */
};

struct download_result {
	struct reply *reply; /* borrowed; NULL if there is none */
	const char *failure; /* why there is none */
	bool may_pass;	     /* it is likely to end by itself, as when the network is not up yet */
	bool goes_on;	     /* the time is up, but another result will follow */
};

typedef void download_done_fn(void *context, const struct download_result *result);

/* It lasts as long as the program. Returns false if there is no memory. */
bool downloader_init(struct downloader *downloader, int max_idle_connections);

/*
 * Borrows job, for its headers and credentials. Unless it returns false, for lack of memory, it
 * calls done later, and frees all that it has made.
 */
bool download_start(struct downloader *downloader, const char *url, const struct fetch_job *job,
		    download_done_fn *done, void *context);

#endif
