/* Server-sent events for the live view. With no stream open, this watches nothing and sets no
 * timer. */
#ifndef WEB_STREAMS_H
#define WEB_STREAMS_H

#include "hub/hub.h"

struct event_base;
struct http_connections;
struct streams;

/* Borrows its arguments. */
struct streams *streams_new(struct event_base *base, struct hub *hub,
			    struct http_connections *connections);

/* Their connections must have been closed. */
void streams_free(struct streams *streams);

#endif
