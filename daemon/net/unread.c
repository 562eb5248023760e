#include "net/unread.h"

#include "util/network.h"

#include <linux/inet_diag.h>
#include <linux/netlink.h>
#include <linux/sock_diag.h>
#include <linux/sockios.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/*
 * Fills in one end of a connection in sock_diag's IPv6 form, in which the kernel also finds IPv4
 * sockets by their mapped addresses. False if the socket is not TCP.
 */
static bool fill_endpoint(const struct sockaddr_storage *endpoint, __be32 *address, __be16 *port)
{
	struct network network;
	int number;

	if (!network_of_socket((const struct sockaddr *)endpoint, &network, &number))
		return false;
	*port = htons((uint16_t)number);
	memcpy(address, &network.address, sizeof(network.address));
	return true;
}

/*
 * Asks the kernel how many bytes wait in the receive queue of the peer's socket. Returns -1 if that
 * cannot be found out, as when the peer is not a TCP socket on this machine.
 */
static int64_t peer_receive_queue(int fd)
{
	struct sockaddr_storage local = { 0 }, peer = { 0 };
	socklen_t local_size = sizeof(local), peer_size = sizeof(peer);
	struct {
		struct nlmsghdr header;
		struct inet_diag_req_v2 body;
	} request = { { sizeof(request), SOCK_DIAG_BY_FAMILY, NLM_F_REQUEST },
		      { AF_INET6, IPPROTO_TCP,
			.id.idiag_cookie = { INET_DIAG_NOCOOKIE, INET_DIAG_NOCOOKIE } } };
	struct {
		struct nlmsghdr header;
		struct inet_diag_msg body;
	} answer;
	struct inet_diag_sockid *id = &request.body.id;

	if (getsockname(fd, (struct sockaddr *)&local, &local_size) ||
	    getpeername(fd, (struct sockaddr *)&peer, &peer_size) ||
	    !fill_endpoint(&peer, id->idiag_src, &id->idiag_sport) ||
	    !fill_endpoint(&local, id->idiag_dst, &id->idiag_dport))
		return -1;
	int diag = socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_SOCK_DIAG);

	if (diag < 0)
		return -1;
	bool found = send(diag, &request, sizeof(request), 0) > 0 &&
		     recv(diag, &answer, sizeof(answer), 0) == sizeof(answer) &&
		     answer.header.nlmsg_type == SOCK_DIAG_BY_FAMILY &&
		     answer.body.idiag_state != TCP_LISTEN;

	close(diag);
	return found ? (int64_t)answer.body.idiag_rqueue : -1;
}

struct unread unread_measure(int fd)
{
	int64_t received = peer_receive_queue(fd);
	int queued = 0;

	ioctl(fd, SIOCOUTQ, &queued);
	if (received < 0)
		return (struct unread){ .bytes = queued, .exact = false };
	return (struct unread){ .bytes = queued + received, .exact = true };
}
