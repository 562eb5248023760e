#include "client/sysinfo/route.h"

#include "client/sysinfo/interfaces.h"
#include "client/sysinfo/netlink.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#define MAX_ROUTES 16
#define UNUSABLE_HOP (RTNH_F_DEAD | RTNH_F_LINKDOWN)

struct default_route {
	unsigned char family;
	unsigned interface, metric;
	struct in6_addr gateway, preferred_source; /* IPv4 uses their first four bytes */
};

/* What makes an address good, the most important first. More is better in each. */
enum criterion {
	IS_CANDIDATE,
	IS_NOT_LINK_LOCAL,
	IS_NOT_TUNNEL,
	IS_IPV4,
	HAS_ROUTE,
	LOW_METRIC,
	MERIT,
	CRITERION_COUNT
};

struct score {
	long long of[CRITERION_COUNT];
};

struct search {
	const char *only_interface;
	struct interfaces interfaces;
	int count;
	struct default_route routes[MAX_ROUTES];
	struct score best;
	struct route *result;
};

/* Returns the interface of the first usable hop of a route that has several, or 0. */
static unsigned first_usable_hop(const struct rtattr *attributes, const void *end)
{
	struct rtnexthop hops[64] = { 0 };
	const struct rtnexthop *hop = hops;
	int left = sizeof(hops);

	netlink_attribute(attributes, end, RTA_MULTIPATH, hops, sizeof(hops));
	for (; left >= (int)sizeof(*hop) && RTNH_OK(hop, left); hop = RTNH_NEXT(hop)) {
		if (!(hop->rtnh_flags & UNUSABLE_HOP))
			return (unsigned)hop->rtnh_ifindex;
		left -= RTNH_ALIGN(hop->rtnh_len);
	}
	return 0;
}

static void take_route(void *context, const struct nlmsghdr *message)
{
	struct search *search = context;
	const struct rtmsg *route = NLMSG_DATA(message);
	const struct rtattr *attributes = RTM_RTA(route);
	const void *end = (const char *)message + message->nlmsg_len;
	struct default_route found = { route->rtm_family };

	if ((found.family != AF_INET && found.family != AF_INET6) || route->rtm_dst_len ||
	    route->rtm_table != RT_TABLE_MAIN || route->rtm_type != RTN_UNICAST ||
	    route->rtm_flags & UNUSABLE_HOP || search->count == MAX_ROUTES)
		return;
	if (!netlink_attribute(attributes, end, RTA_OIF, &found.interface, sizeof(found.interface)))
		found.interface = first_usable_hop(attributes, end);
	netlink_attribute(attributes, end, RTA_PRIORITY, &found.metric, sizeof(found.metric));
	netlink_attribute(attributes, end, RTA_GATEWAY, &found.gateway, sizeof(found.gateway));
	netlink_attribute(attributes, end, RTA_PREFSRC, &found.preferred_source,
			  sizeof(found.preferred_source));
	search->routes[search->count++] = found;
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
static int merit_of(const struct default_route *route, const struct ifaddrmsg *about,
		    const struct in6_addr *address)
{
	enum { USABLE, FAIR, GOOD, BEST };

	if (route && IN6_ARE_ADDR_EQUAL(address, &route->preferred_source))
		return BEST;
	if (about->ifa_family == AF_INET)
		return route && share_prefix(address, &route->gateway, about->ifa_prefixlen) ? GOOD
											     : FAIR;
	if (about->ifa_flags & (IFA_F_TEMPORARY | IFA_F_DEPRECATED))
		return USABLE;
	return (address->s6_addr[0] & 0xfe) == 0xfc ? FAIR : GOOD;
}

/* Returns the default route with the lowest metric that the address can use, or NULL. */
static const struct default_route *
route_of(const struct search *search, const struct ifaddrmsg *about, const struct in6_addr *address)
{
	const struct default_route *best = NULL;

	for (const struct default_route *route = search->routes;
	     route < search->routes + search->count; route++)
		if (route->family == about->ifa_family &&
		    (route->interface == about->ifa_index ||
		     IN6_ARE_ADDR_EQUAL(address, &route->preferred_source)) &&
		    (!best || route->metric < best->metric))
			best = route;
	return best;
}

static bool is_link_local(const struct ifaddrmsg *about, const struct in6_addr *address)
{
	return about->ifa_scope >= RT_SCOPE_LINK ||
	       (about->ifa_family == AF_INET && address->s6_addr[0] == 169 &&
		address->s6_addr[1] == 254);
}

/* An interface that the default route leaves from is this machine's own, whatever its name. */
static bool is_candidate(const struct search *search, const struct interface *interface,
			 const struct default_route *route)
{
	if (search->only_interface)
		return interface->has_carrier && !strcmp(interface->name, search->only_interface);
	if (route && route->interface != interface->index)
		return true;
	return interface->has_carrier && !interface->is_loopback &&
	       (route || !interface->is_for_guests);
}

static bool is_better(const struct score *score, const struct score *other)
{
	for (int i = 0; i < CRITERION_COUNT; i++)
		if (score->of[i] != other->of[i])
			return score->of[i] > other->of[i];
	return false;
}

static void take_address(void *context, const struct nlmsghdr *message)
{
	struct search *search = context;
	const struct ifaddrmsg *about = NLMSG_DATA(message);
	const void *end = (const char *)message + message->nlmsg_len;
	const struct interface *interface = interfaces_find(&search->interfaces, about->ifa_index);
	struct in6_addr address = { 0 };

	if (!interface || (about->ifa_family != AF_INET && about->ifa_family != AF_INET6) ||
	    about->ifa_flags & IFA_F_TENTATIVE)
		return;
	/* On a point-to-point link IFA_ADDRESS is the peer's, and IFA_LOCAL is ours. */
	if (!netlink_attribute(IFA_RTA(about), end, IFA_LOCAL, &address, sizeof(address)) &&
	    !netlink_attribute(IFA_RTA(about), end, IFA_ADDRESS, &address, sizeof(address)))
		return;
	const struct default_route *route = route_of(search, about, &address);
	struct score score = { {
		[IS_CANDIDATE] = is_candidate(search, interface, route),
		[IS_NOT_LINK_LOCAL] = !is_link_local(about, &address),
		[IS_NOT_TUNNEL] = !interface->is_tunnel,
		[IS_IPV4] = about->ifa_family == AF_INET,
		[HAS_ROUTE] = route != NULL,
		[LOW_METRIC] = route ? -(long long)route->metric : 0,
		[MERIT] = merit_of(route, about, &address),
	} };

	if (!score.of[IS_CANDIDATE] || !is_better(&score, &search->best))
		return;
	search->best = score;
	memcpy(search->result->interface, interface->name, IF_NAMESIZE);
	inet_ntop(about->ifa_family, &address, search->result->address, INET6_ADDRSTRLEN);
}

/* Returns the interface of the best default route, for IPv4 if there is one, or NULL. */
static const struct interface *find_uplink(const struct search *search)
{
	const struct default_route *best = NULL;

	for (const struct default_route *route = search->routes;
	     route < search->routes + search->count; route++)
		if (!best || (route->family == best->family ? route->metric < best->metric
							    : route->family == AF_INET))
			best = route;
	return best ? interfaces_find(&search->interfaces, best->interface) : NULL;
}

void route_find(struct route *route, const char *only_interface)
{
	struct search search = { only_interface, .result = route };

	*route = (struct route){ 0 };
	interfaces_read(&search.interfaces);
	netlink_dump(RTM_GETROUTE, take_route, &search);
	netlink_dump(RTM_GETADDR, take_address, &search);
	const struct interface *uplink = find_uplink(&search);

	if (uplink)
		memcpy(route->interface, uplink->name, IF_NAMESIZE);
	free(search.interfaces.interface);
}
