/* Accepts connections for the text protocol, and enforces Allow= and MaxClients= on them. */
#ifndef NET_SERVER_H
#define NET_SERVER_H

#include "hub/hub.h"

struct event_base;
struct server;

/* Borrows base and hub, which must outlive the result. Free it with server_free(). */
struct server *server_new(struct event_base *base, struct hub *hub);

/* Closes every connection and listening socket. Accepts NULL. */
void server_free(struct server *server);

/* Closes the connections that have said hello to this scene. */
void server_close_clients(struct server *server, const struct scene *scene);

/* Ends the sessions that the hub's config does not admit any more. */
void server_review_access(struct server *server, bool token_changed);

/*
 * Takes ownership of the listening socket fd. Clients that connect to it use the scene of display,
 * which is borrowed until server_free().
 */
void server_accept_on(struct server *server, int fd, struct display *display);

#endif
