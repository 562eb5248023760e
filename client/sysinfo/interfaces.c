#include "client/sysinfo/interfaces.h"

#include "client/sysinfo/machine.h"
#include "client/sysinfo/netlink.h"

#include <stdlib.h>

#define LOWER_UP 0x10000 /* IFF_LOWER_UP, whose header cannot be included beside net/if.h */

/* As the drivers name themselves to rtnetlink. A mobile modem has no kind. */
static const char *const tunnel_kinds[] = { "tun",     "wireguard", "ppp",    "ovpn*",	"*gre",
					    "*gretap", "ipip",	    "sit",    "ip6tnl", "vti*",
					    "xfrm",    "vxlan",	    "geneve", NULL };
static const char *const tunnel_names[] = { "tun[0-9]*", "wg[0-9]*", "ppp[0-9]*", "tailscale*",
					    NULL };

/* A guest's bridge is known by its ports, or else by the name that its manager gives it. */
static const char *const guest_names[] = { "veth*",    "vnet[0-9]*", "ve-*",	  "vb-*",
					   "vz-*",     "cali*",	     "docker*",	  "br-????????????",
					   "podman*",  "cni*",	     "flannel*",  "kube-*",
					   "cilium_*", "virbr*",     "lx[cd]br*", "incusbr*",
					   "vboxnet*", "hassio",     NULL };

static void take_link(void *context, const struct nlmsghdr *message)
{
	struct interfaces *interfaces = context;
	const struct ifinfomsg *about = NLMSG_DATA(message);
	const void *end = (const char *)message + message->nlmsg_len;
	struct interface *all =
		reallocarray(interfaces->interface, (size_t)interfaces->count + 1, sizeof(*all));
	struct interface found = { (unsigned)about->ifi_index,
				   .has_carrier = about->ifi_flags & LOWER_UP,
				   .is_loopback = about->ifi_flags & IFF_LOOPBACK };
	struct rtattr details[16] = { 0 }; /* the kind comes first */
	char kind[32] = "";

	if (!all)
		return;
	netlink_attribute(IFLA_RTA(about), end, IFLA_IFNAME, found.name, sizeof(found.name) - 1);
	netlink_attribute(IFLA_RTA(about), end, IFLA_MASTER, &found.master, sizeof(found.master));
	netlink_attribute(IFLA_RTA(about), end, IFLA_LINKINFO, details, sizeof(details));
	netlink_attribute(details, (const char *)details + sizeof(details), IFLA_INFO_KIND, kind,
			  sizeof(kind) - 1);
	found.is_tunnel = matches_any(tunnel_kinds, kind) || matches_any(tunnel_names, found.name);
	found.is_for_guests = matches_any(guest_names, found.name);
	all[interfaces->count++] = found;
	interfaces->interface = all;
}

struct interface *interfaces_find(const struct interfaces *interfaces, unsigned index)
{
	for (int i = 0; i < interfaces->count; i++)
		if (interfaces->interface[i].index == index)
			return &interfaces->interface[i];
	return NULL;
}

void interfaces_read(struct interfaces *interfaces)
{
	*interfaces = (struct interfaces){ 0 };
	netlink_dump(RTM_GETLINK, take_link, interfaces);
	for (int i = 0; i < interfaces->count; i++) {
		const struct interface *port = &interfaces->interface[i];
		struct interface *bridge = interfaces_find(interfaces, port->master);

		if (bridge && port->is_for_guests)
			bridge->has_guest_port = true;
		else if (bridge)
			bridge->has_other_port = true;
	}
	for (int i = 0; i < interfaces->count; i++)
		if (interfaces->interface[i].has_guest_port &&
		    !interfaces->interface[i].has_other_port)
			interfaces->interface[i].is_for_guests = true;
}
