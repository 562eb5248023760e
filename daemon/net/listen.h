/*
 * Creates listening sockets and accepts connections on them.
 *
 * listen_tcp() and listen_unix() return a non-blocking descriptor that the caller owns. On failure
 * they return -1, set errno and fill in failure.
 */
#ifndef NET_LISTEN_H
#define NET_LISTEN_H

#include "util/network.h"

#include <event2/listener.h>

enum listen_flag {
	LISTEN_IPV6_ONLY = 1,		  /* `::` does not accept IPv4 connections */
	LISTEN_ALLOW_MISSING_ADDRESS = 2, /* only warn if the machine lacks the address */
};

/* flags is a combination of enum listen_flag. */
int listen_tcp(const struct network *address, int port, unsigned flags, struct failure *failure);

/*
 * Creates the socket file with mode 0660, owned by group unless that is "". An existing socket file
 * that nobody listens on is replaced.
 */
int listen_unix(const char *path, const char *group, struct failure *failure);

/*
 * Calls accept with context for each new connection on fd. If accepting fails, as it does when
 * descriptors run out, the listener pauses for a second.
 *
 * Takes ownership of fd, and borrows base and context. Free the result, which is never NULL, with
 * evconnlistener_free(); that also closes fd.
 */
struct evconnlistener *listen_accept(struct event_base *base, int fd, evconnlistener_cb accept,
				     void *context);

#endif
