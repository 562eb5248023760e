/* Asks the kernel, by rtnetlink, which interface and address the default route leaves from. */
#ifndef CLIENT_SYSINFO_ROUTE_H
#define CLIENT_SYSINFO_ROUTE_H

#include <net/if.h>
#include <netinet/in.h>
#include <stdbool.h>

/* Both are empty if there is no network. */
struct route {
	char interface[IF_NAMESIZE], address[INET6_ADDRSTRLEN];
};

/* Takes the best default route that has a link and an address: for IPv4, or else for IPv6. */
void route_find(struct route *route);

/*
 * Returns a socket that is readable once a link, an address or a route has changed, or -1 on
 * failure. The caller closes it.
 */
int route_watch_open(void);

/* Discards what has arrived on that socket. */
void route_watch_clear(int fd);

#endif
