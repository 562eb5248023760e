#include "client/sysinfo/netlink.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

bool netlink_attribute(const struct rtattr *first, const void *end, unsigned short type,
		       void *value, size_t size)
{
	int left = (int)((const char *)end - (const char *)first);

	for (const struct rtattr *at = first; RTA_OK(at, left); at = RTA_NEXT(at, left)) {
		if ((at->rta_type & NLA_TYPE_MASK) == type) {
			memcpy(value, RTA_DATA(at),
			       RTA_PAYLOAD(at) < size ? RTA_PAYLOAD(at) : size);
			return true;
		}
	}
	return false;
}

void netlink_dump(unsigned short type, void (*take)(void *context, const struct nlmsghdr *message),
		  void *context)
{
	struct {
		struct nlmsghdr header;
		struct ifinfomsg body; /* the longest kind; all zeros ask for everything */
	} request = { { sizeof(request), type, NLM_F_REQUEST | NLM_F_DUMP } };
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
				take(context, message);
		}
	}
	if (fd >= 0)
		close(fd);
}

int netlink_watch_open(void)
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
void netlink_watch_clear(int fd)
{
	char byte;

	while (recv(fd, &byte, 1, 0) >= 0 || errno == ENOBUFS)
		continue;
}
