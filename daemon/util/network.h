/*
 * Parses, compares and prints IP addresses and ranges. An IPv4 address is stored in its IPv6-mapped
 * form, so that the same code compares both families.
 */
#ifndef UTIL_NETWORK_H
#define UTIL_NETWORK_H

#include "util/base.h"

#include <netinet/in.h>
#include <sys/socket.h>

#define NETWORK_TEXT_SIZE 64

struct network {
	struct in6_addr address;
	int bits; /* the prefix length, out of 128 even for IPv4 */
};

/*
 * Parses an address or "localhost". If range is true, "/BITS" may follow. Returns false if the text
 * is invalid.
 */
bool network_parse(const char *text, bool range, struct network *network);

/* Extracts the address and, unless port is NULL, the port. Returns false for a Unix socket. */
bool network_of_socket(const struct sockaddr *socket, struct network *network, int *port);

/* Fills in an IPv4 or IPv6 socket address, and returns its length. */
socklen_t network_to_socket(const struct network *network, int port,
			    struct sockaddr_storage *socket);

bool network_is_ipv4(const struct network *network);
bool network_is_loopback(const struct network *network);

/*
 * Whether a socket that is bound to `bound`, which may be 0.0.0.0 or ::, is reached at `address`.
 */
bool network_listens_at(const struct network *bound, const struct network *address);

/* An IPv4 address is never in an IPv6 range, nor an IPv6 address in an IPv4 range. */
bool network_contains(const struct network *range, const struct network *address);

/* Writes the address and port to text, as in 127.0.0.1:13666 or [::1]:13666. Returns text. */
const char *network_describe(const struct network *network, int port, char text[NETWORK_TEXT_SIZE]);

/* Like network_describe(), for a peer's address, which may be that of a Unix socket. */
const char *network_describe_peer(const struct sockaddr *peer, char text[NETWORK_TEXT_SIZE]);

#endif
