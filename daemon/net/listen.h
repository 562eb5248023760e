/* Listening sockets. The functions that make one return its descriptor, or -1 with errno and
 * problem. */
#ifndef NET_LISTEN_H
#define NET_LISTEN_H

#include "util/network.h"

#include <event2/listener.h>

int listen_tcp(const struct network *address, int port, bool ipv6_only, struct problem *problem);

/* Mode 0660, owned by group unless that is empty. Replaces a socket that nobody listens on. */
int listen_unix(const char *path, const char *group, struct problem *problem);

/* Takes over fd. When accepting fails, as it does without descriptors, it pauses for a second. */
struct evconnlistener *listen_accept(struct event_base *base, int fd, evconnlistener_cb accept,
				     void *context);

#endif
