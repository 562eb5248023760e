/* The text protocol's listeners, and who gets in. */
#ifndef NET_SERVER_H
#define NET_SERVER_H

#include "hub/hub.h"

struct event_base;
struct server;

/* Borrows both. */
struct server *server_new(struct event_base *base, struct hub *hub);

/* Closes every connection. Accepts NULL. */
void server_free(struct server *server);

/* Takes over a listening socket, whose clients get this display's scene. */
void server_accept_on(struct server *server, int fd, struct display *display);

#endif
