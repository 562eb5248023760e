/* The machine's network interfaces, and what each is for. */
#ifndef CLIENT_SYSINFO_INTERFACES_H
#define CLIENT_SYSINFO_INTERFACES_H

#include <net/if.h>
#include <stdbool.h>

struct interface {
	unsigned index, master;
	char name[IF_NAMESIZE];
	bool has_carrier, is_loopback, is_tunnel;
	bool is_for_guests; /* it leads only to this machine's containers or virtual machines */
	bool has_guest_port, has_other_port;
};

struct interfaces {
	int count;
	struct interface *interface; /* the caller frees it */
};

void interfaces_read(struct interfaces *interfaces);

/* Returns NULL if there is none with this index. */
struct interface *interfaces_find(const struct interfaces *interfaces, unsigned index);

#endif
