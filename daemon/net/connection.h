/*
 * Runs one session of the text protocol over a socket. Its time on the event loop and its unsent
 * replies are limited, so that it cannot delay other connections.
 */
#ifndef NET_CONNECTION_H
#define NET_CONNECTION_H

#include "hub/hub.h"

struct connection;
struct event_base;

LIST_HEAD(connection_list, connection);

/* The connection borrows base, hub, display and list until it is freed. */
struct connection_setup {
	struct event_base *base;
	struct hub *hub;
	struct display *display;
	struct connection_list *list; /* holds the connection until it is freed */
	const struct sockaddr *peer;  /* read only during connection_open() */
	bool trusted;		      /* the peer need not send `auth` */
};

/*
 * Takes ownership of fd, which must be non-blocking, and keeps no pointer to setup. The connection
 * frees itself when its session has ended; connection_close() frees it sooner.
 */
void connection_open(const struct connection_setup *setup, int fd);

/*
 * Ends the session, sends what it can without waiting, closes the socket and frees the connection.
 * Must not be called from one of that connection's own commands.
 */
void connection_close(struct connection *connection);

/* Does that for each connection in the list that has said hello to this scene. */
void connections_close_clients(struct connection_list *list, const struct scene *scene);

/*
 * Ends each session that the hub's config does not admit any more, and tells its peer why. A client
 * that connects again starts afresh with `auth` and `hello`, as it does after a restart.
 */
void connections_review_access(struct connection_list *list, bool token_changed);

#endif
