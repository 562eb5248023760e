/*
 * Sends server-sent events to the live view. While no stream is open, it does not observe the hub
 * and runs no timer.
 */
#ifndef WEB_STREAMS_H
#define WEB_STREAMS_H

#include "hub/hub.h"

struct event_base;
struct http_connections;
struct streams;

/* Borrows its arguments, which must outlive the result. Free it with streams_free(). */
struct streams *streams_new(struct event_base *base, struct hub *hub,
			    struct http_connections *connections);

/* Call after the streams' HTTP connections have been closed, which frees each stream. */
void streams_free(struct streams *streams);

/* Closes each stream whose request the present config would refuse. */
void streams_review_access(struct streams *streams);

#endif
