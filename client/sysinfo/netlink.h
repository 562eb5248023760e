/* Reads the kernel's tables of links, addresses and routes by rtnetlink. */
#ifndef CLIENT_SYSINFO_NETLINK_H
#define CLIENT_SYSINFO_NETLINK_H

#include <linux/rtnetlink.h>
#include <stdbool.h>
#include <stddef.h>

/* Copies the attribute of this type into value, if it is among those from `first` to `end`. */
bool netlink_attribute(const struct rtattr *first, const void *end, unsigned short type,
		       void *value, size_t size);

/* Asks for a whole table, such as RTM_GETADDR, and passes each entry to take(). */
void netlink_dump(unsigned short type, void (*take)(void *context, const struct nlmsghdr *message),
		  void *context);

/*
 * Returns a socket that is readable once a link, an address or a route has changed, or -1 on
 * failure. The caller closes it.
 */
int netlink_watch_open(void);

/* Discards what has arrived on that socket. */
void netlink_watch_clear(int fd);

#endif
