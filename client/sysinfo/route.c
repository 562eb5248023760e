#include "client/sysinfo/route.h"

#include <arpa/inet.h>
#include <errno.h>
#include <linux/rtnetlink.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define MAX_CANDIDATES 16
#define UNUSABLE_HOP (RTNH_F_DEAD | RTNH_F_LINKDOWN)

/* A default route, and the best address found so far on its interface. */
struct candidate {
	unsigned interface, metric;
	struct in6_addr gateway, preferred_source, address; /* IPv4 uses their first four bytes */
	int merit;					    /* of the address; 0 if there is none */
};

struct search {
	unsigned char family;
	int count;
	struct candidate candidates[MAX_CANDIDATES];
};

/* Copies the attribute of this type into value, if it is among those from `first` to `end`. */
static bool get_attribute(const struct rtattr *first, const void *end, unsigned short type,
			  void *value, size_t size)
{
	int left = (int)((const char *)end - (const char *)first);

	for (const struct rtattr *at = first; RTA_OK(at, left); at = RTA_NEXT(at, left)) {
		if (at->rta_type == type) {
			memcpy(value, RTA_DATA(at),
			       RTA_PAYLOAD(at) < size ? RTA_PAYLOAD(at) : size);
			return true;
		}
	}
	return false;
}

/* Returns the interface of the first usable hop of a route that has several, or 0. */
static unsigned first_usable_hop(const struct rtattr *attributes, const void *end)
{
	struct rtnexthop hops[64] = { 0 };
	const struct rtnexthop *hop = hops;
	int left = sizeof(hops);

	get_attribute(attributes, end, RTA_MULTIPATH, hops, sizeof(hops));
	for (; left >= (int)sizeof(*hop) && RTNH_OK(hop, left); hop = RTNH_NEXT(hop)) {
		if (!(hop->rtnh_flags & UNUSABLE_HOP))
			return (unsigned)hop->rtnh_ifindex;
		left -= RTNH_ALIGN(hop->rtnh_len);
	}
	return 0;
}

static void take_route(struct search *search, const struct nlmsghdr *message)
{
	const struct rtmsg *route = NLMSG_DATA(message);
	const struct rtattr *attributes = RTM_RTA(route);
	const void *end = (const char *)message + message->nlmsg_len;
	struct candidate found = { 0 };

	if (route->rtm_family != search->family || route->rtm_dst_len ||
	    route->rtm_table != RT_TABLE_MAIN || route->rtm_type != RTN_UNICAST ||
	    route->rtm_flags & UNUSABLE_HOP || search->count == MAX_CANDIDATES)
		return;
	if (!get_attribute(attributes, end, RTA_OIF, &found.interface, sizeof(found.interface)))
		found.interface = first_usable_hop(attributes, end);
	get_attribute(attributes, end, RTA_PRIORITY, &found.metric, sizeof(found.metric));
	get_attribute(attributes, end, RTA_GATEWAY, &found.gateway, sizeof(found.gateway));
	get_attribute(attributes, end, RTA_PREFSRC, &found.preferred_source,
		      sizeof(found.preferred_source));
	search->candidates[search->count++] = found;
}

static bool share_prefix(const struct in6_addr *one, const struct in6_addr *other, int bits)
{
	for (int bit = 0; bit < bits; bit++)
		if ((one->s6_addr[bit / 8] ^ other->s6_addr[bit / 8]) & 0x80 >> bit % 8)
			return false;
	return true;
}

/*
 * For IPv4, the address in the gateway's subnet is best. For IPv6 it is one that will last, since
 * somebody is going to type it in, and then a global one rather than a unique local one.
 */
static int merit_of(const struct candidate *route, const struct ifaddrmsg *about,
		    const struct in6_addr *address)
{
	enum { USABLE = 1, FAIR, GOOD, BEST };

	if (IN6_ARE_ADDR_EQUAL(address, &route->preferred_source))
		return BEST;
	if (about->ifa_index != route->interface || about->ifa_flags & IFA_F_TENTATIVE)
		return 0;
	if (about->ifa_family == AF_INET) {
		if (about->ifa_scope >= RT_SCOPE_LINK)
			return USABLE;
		return share_prefix(address, &route->gateway, about->ifa_prefixlen) ? GOOD : FAIR;
	}
	if (about->ifa_scope >= RT_SCOPE_LINK)
		return 0;
	if (about->ifa_flags & (IFA_F_TEMPORARY | IFA_F_DEPRECATED))
		return USABLE;
	return (address->s6_addr[0] & 0xfe) == 0xfc ? FAIR : GOOD;
}

static void take_address(struct search *search, const struct nlmsghdr *message)
{
	const struct ifaddrmsg *about = NLMSG_DATA(message);
	const void *end = (const char *)message + message->nlmsg_len;
	struct in6_addr address = { 0 };

	if (about->ifa_family != search->family)
		return;
	/* On a point-to-point link IFA_ADDRESS is the peer's, and IFA_LOCAL is ours. */
	if (!get_attribute(IFA_RTA(about), end, IFA_LOCAL, &address, sizeof(address)) &&
	    !get_attribute(IFA_RTA(about), end, IFA_ADDRESS, &address, sizeof(address)))
		return;
	for (int i = 0; i < search->count; i++) {
		struct candidate *route = &search->candidates[i];
		int merit = merit_of(route, about, &address);

		if (merit > route->merit) {
			route->merit = merit;
			route->address = address;
		}
	}
}

/* Asks for a whole table, and passes each entry to take(). */
static void dump(struct search *search, unsigned short type,
		 void (*take)(struct search *search, const struct nlmsghdr *message))
{
	struct {
		struct nlmsghdr header;
		struct rtmsg body; /* every kind of request starts with the family */
	} request = { { sizeof(request), type, NLM_F_REQUEST | NLM_F_DUMP }, { search->family } };
	struct nlmsghdr buffer[8192 / sizeof(struct nlmsghdr)];
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
	bool done = send(fd, &request, sizeof(request), 0) < 0;

	while (!done) {
		ssize_t left = recv(fd, buffer, sizeof(buffer), 0);

		done = left <= 0;
		for (const struct nlmsghdr *message = buffer;
		     !done && NLMSG_OK(message, (size_t)left);
		     message = NLMSG_NEXT(message, left)) {
			done = message->nlmsg_type == NLMSG_DONE ||
			       message->nlmsg_type == NLMSG_ERROR;
			if (!done)
				take(search, message);
		}
	}
	if (fd >= 0)
		close(fd);
}

static bool find_for_family(struct route *route, unsigned char family)
{
	struct search search = { family };
	const struct candidate *best = NULL;

	dump(&search, RTM_GETROUTE, take_route);
	if (search.count)
		dump(&search, RTM_GETADDR, take_address);
	for (const struct candidate *at = search.candidates; at < search.candidates + search.count;
	     at++)
		if (at->merit && (!best || at->metric < best->metric))
			best = at;
	return best && if_indextoname(best->interface, route->interface) &&
	       inet_ntop(family, &best->address, route->address, sizeof(route->address));
}

void route_find(struct route *route)
{
	if (!find_for_family(route, AF_INET) && !find_for_family(route, AF_INET6))
		*route = (struct route){ 0 };
}

int route_watch_open(void)
{
	struct sockaddr_nl groups = { .nl_family = AF_NETLINK,
				      .nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR |
						   RTMGRP_IPV4_ROUTE | RTMGRP_IPV6_IFADDR |
						   RTMGRP_IPV6_ROUTE };
	int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_ROUTE);

	if (fd >= 0 && bind(fd, (struct sockaddr *)&groups, sizeof(groups))) {
		close(fd);
		return -1;
	}
	return fd;
}

/* ENOBUFS only says that some events were dropped. */
void route_watch_clear(int fd)
{
	char byte;

	while (recv(fd, &byte, 1, 0) >= 0 || errno == ENOBUFS)
		continue;
}
