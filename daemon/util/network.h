/* IP addresses and ranges. IPv4 is held in its IPv6-mapped form, so that one comparison serves
 * both. */
#ifndef UTIL_NETWORK_H
#define UTIL_NETWORK_H

#include "util/base.h"

#include <netinet/in.h>
#include <sys/socket.h>

#define NETWORK_TEXT 64

struct network {
	struct in6_addr address;
	int bits; /* of prefix, out of 128 */
};

/* An address or "localhost", with "/BITS" where a range is allowed. */
bool network_parse(const char *text, bool range, struct network *network);

/* False for a Unix socket. port may be NULL. */
bool network_of_socket(const struct sockaddr *socket, struct network *network, int *port);
socklen_t network_to_socket(const struct network *network, int port,
			    struct sockaddr_storage *socket);

bool network_is_ipv4(const struct network *network);
bool network_is_loopback(const struct network *network);
bool network_contains(const struct network *range, const struct network *address);

/* As 127.0.0.1:13666 or [::1]:13666. Returns text. */
const char *network_describe(const struct network *network, int port, char text[NETWORK_TEXT]);

/* The same for a peer's address, which may be that of a Unix socket. */
const char *network_describe_peer(const struct sockaddr *peer, char text[NETWORK_TEXT]);

#endif
