/* Listening sockets. The functions that make one return its descriptor, or -1 with errno and
 * problem. */
#ifndef NET_LISTEN_H
#define NET_LISTEN_H

#include "util/network.h"

#include <event2/listener.h>

enum listen_flag {
	LISTEN_IPV6_ONLY = 1,	   /* `::` does not take IPv4 connections */
	LISTEN_MAY_COME_LATER = 2, /* an address that this machine lacks is only a warning */
};

int listen_tcp(const struct network *address, int port, unsigned flags, struct problem *problem);

/* Mode 0660, owned by group unless that is empty. Replaces a socket that nobody listens on. */
int listen_unix(const char *path, const char *group, struct problem *problem);

/* Takes over fd. When accepting fails, as it does without descriptors, it pauses for a second. */
struct evconnlistener *listen_accept(struct event_base *base, int fd, evconnlistener_cb accept,
				     void *context);

#endif
