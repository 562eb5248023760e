/* The HTTP server, which provides the API and the live view. */
#ifndef WEB_WEB_H
#define WEB_WEB_H

#include "hub/hub.h"

struct event_base;
struct web;

/* Borrows base and hub, which must outlive the result. Free it with web_free(). */
struct web *web_new(struct event_base *base, struct hub *hub);

/* Closes every connection and listening socket. Accepts NULL. */
void web_free(struct web *web);

/* Takes ownership of the listening socket fd, and serves HTTP on it. */
void web_accept_on(struct web *web, int fd);

/*
 * Closes the event streams that the present config would refuse. Any other request is checked once
 * it has arrived whole, so it needs no review. Accepts NULL.
 */
void web_review_access(struct web *web);

#endif
