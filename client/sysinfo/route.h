/* Finds the address at which somebody near this machine can reach it. */
#ifndef CLIENT_SYSINFO_ROUTE_H
#define CLIENT_SYSINFO_ROUTE_H

#include <net/if.h>
#include <netinet/in.h>
#include <stdbool.h>

/* Both are empty if there is no network. */
struct route {
	char interface[IF_NAMESIZE]; /* the default route's, or else the address's */
	char address[INET6_ADDRSTRLEN];
};

/* Takes the best address of any interface, or of only_interface unless that is NULL. */
void route_find(struct route *route, const char *only_interface);

#endif
