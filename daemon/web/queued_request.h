/* Holds a request until its turn among the readers, or until work that takes many turns is done. */
#ifndef WEB_QUEUED_REQUEST_H
#define WEB_QUEUED_REQUEST_H

#include "web/exchange.h"

struct queued_route {
	/* Does a slice of the work, and returns whether it is done. NULL if there is none. */
	bool (*advance)(void *work);
	/*
	 * Responds, and returns the size of the response. The exchange has neither a body nor a
	 * path_suffix.
	 */
	size_t (*respond)(struct exchange *exchange, struct hub_moment asked, void *work);
	/* After the response, or when the connection has closed. May be NULL. */
	void (*free)(void *work);
};

/* For a route's handler, instead of a response. Borrows route, and takes ownership of work. */
void exchange_queue(struct exchange *exchange, const struct queued_route *route, void *work);

#endif
