#include "util/network.h"

#include "proto/number.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

#define IPV4_OFFSET 12

static struct network map_ipv4(struct in_addr ipv4)
{
	struct network network = { .address.s6_addr = { [10] = 0xff, 0xff }, .bits = 128 };

	memcpy(network.address.s6_addr + IPV4_OFFSET, &ipv4, sizeof(ipv4));
	return network;
}

bool network_parse(const char *text, bool range, struct network *network)
{
	const char *slash = range ? strchr(text, '/') : NULL;
	int length = slash ? (int)(slash - text) : NETWORK_TEXT_SIZE - 1;
	char address[NETWORK_TEXT_SIZE];
	struct in_addr ipv4;
	long long bits;

	snprintf(address, sizeof(address), "%.*s", length, text);
	if (!strcasecmp(address, "localhost"))
		snprintf(address, sizeof(address), "127.0.0.1");
	bool is_ipv4 = inet_pton(AF_INET, address, &ipv4) == 1;

	if (is_ipv4)
		*network = map_ipv4(ipv4);
	else if (inet_pton(AF_INET6, address, &network->address) != 1)
		return false;
	network->bits = 128;
	if (!slash)
		return true;
	if (!number_parse(slash + 1, 0, is_ipv4 ? 32 : 128, &bits))
		return false;
	network->bits = (int)bits + (is_ipv4 ? 8 * IPV4_OFFSET : 0);
	return true;
}

bool network_of_socket(const struct sockaddr *socket, struct network *network, int *port)
{
	const struct sockaddr_in *ipv4 = (const void *)socket;
	const struct sockaddr_in6 *ipv6 = (const void *)socket;

	if (socket->sa_family == AF_INET)
		*network = map_ipv4(ipv4->sin_addr);
	else if (socket->sa_family == AF_INET6)
		*network = (struct network){ ipv6->sin6_addr, 128 };
	else
		return false;
	if (port)
		*port = ntohs(socket->sa_family == AF_INET ? ipv4->sin_port : ipv6->sin6_port);
	return true;
}

socklen_t network_to_socket(const struct network *network, int port,
			    struct sockaddr_storage *socket)
{
	struct sockaddr_in ipv4 = { .sin_family = AF_INET, .sin_port = htons((uint16_t)port) };
	struct sockaddr_in6 ipv6 = { .sin6_family = AF_INET6,
				     .sin6_port = ipv4.sin_port,
				     .sin6_addr = network->address };

	if (!network_is_ipv4(network)) {
		memcpy(socket, &ipv6, sizeof(ipv6));
		return sizeof(ipv6);
	}
	memcpy(&ipv4.sin_addr, network->address.s6_addr + IPV4_OFFSET, sizeof(ipv4.sin_addr));
	memcpy(socket, &ipv4, sizeof(ipv4));
	return sizeof(ipv4);
}

bool network_is_ipv4(const struct network *network)
{
	return IN6_IS_ADDR_V4MAPPED(&network->address);
}

static bool is_wildcard(const struct network *network)
{
	size_t start = network_is_ipv4(network) ? 12 : 0;

	return !memcmp(network->address.s6_addr + start, &in6addr_any, sizeof(in6addr_any) - start);
}

bool network_listens_at(const struct network *bound, const struct network *address)
{
	return is_wildcard(bound) || network_contains(bound, address);
}

bool network_is_loopback(const struct network *network)
{
	if (network_is_ipv4(network))
		return network->address.s6_addr[IPV4_OFFSET] == 127;
	return IN6_IS_ADDR_LOOPBACK(&network->address);
}

bool network_contains(const struct network *range, const struct network *address)
{
	if (network_is_ipv4(range) != network_is_ipv4(address))
		return false;
	for (int bit = 0; bit < range->bits; bit++)
		if ((range->address.s6_addr[bit / 8] ^ address->address.s6_addr[bit / 8]) &
		    0x80 >> bit % 8)
			return false;
	return true;
}

const char *network_describe(const struct network *network, int port, char text[NETWORK_TEXT_SIZE])
{
	char address[INET6_ADDRSTRLEN];

	if (network_is_ipv4(network)) {
		inet_ntop(AF_INET, network->address.s6_addr + IPV4_OFFSET, address,
			  sizeof(address));
		snprintf(text, NETWORK_TEXT_SIZE, "%s:%d", address, port);
	} else {
		inet_ntop(AF_INET6, network->address.s6_addr, address, sizeof(address));
		snprintf(text, NETWORK_TEXT_SIZE, "[%s]:%d", address, port);
	}
	return text;
}

const char *network_describe_peer(const struct sockaddr *peer, char text[NETWORK_TEXT_SIZE])
{
	struct network network;
	int port;

	if (network_of_socket(peer, &network, &port))
		return network_describe(&network, port, text);
	snprintf(text, NETWORK_TEXT_SIZE, "the Unix socket");
	return text;
}
