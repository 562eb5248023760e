/* Carries one session over a socket, in such a way that it cannot hold up any other. */
#ifndef NET_CONNECTION_H
#define NET_CONNECTION_H

#include "hub/hub.h"

struct connection;
struct event_base;

LIST_HEAD(connection_list, connection);

struct connection_setup {
	struct event_base *base;
	struct hub *hub;
	struct display *display;
	struct connection_list *list; /* that it joins, and leaves when it frees itself */
	const struct sockaddr *peer;
	bool trusted;
};

/* Takes over fd. */
void connection_open(const struct connection_setup *setup, int fd);

/* Ends the session, sends what it can without waiting, and frees the connection. */
void connection_close(struct connection *connection);

#endif
