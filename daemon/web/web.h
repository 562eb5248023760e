/* The HTTP API and the live view. */
#ifndef WEB_WEB_H
#define WEB_WEB_H

#include "hub/hub.h"

struct event_base;
struct web;

/* Borrows both. */
struct web *web_new(struct event_base *base, struct hub *hub);
void web_free(struct web *web); /* accepts NULL */

/* Takes over a listening socket. */
void web_accept_on(struct web *web, int fd);

#endif
