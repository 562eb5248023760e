#include "bus/tcp_connect.h"

#include "util/network.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

/* The listeners are inherited, or are opened at the start, so they have low numbers. */
#define MAX_LISTENER_FD 256

/* Small, so that a server that has stopped reading is noticed before many pictures are queued. */
#define SEND_BUFFER 16384

struct endpoint {
	struct network address;
	int port;
};

static bool read_endpoint(int fd, bool of_peer, struct endpoint *endpoint)
{
	struct sockaddr_storage storage = { 0 };
	struct sockaddr *address = (struct sockaddr *)&storage;
	socklen_t size = sizeof(storage);

	return !(of_peer ? getpeername(fd, address, &size) : getsockname(fd, address, &size)) &&
	       network_of_socket(address, &endpoint->address, &endpoint->port);
}

/*
 * The config cannot tell: a host name may be our own, and systemd chooses the ports that it passes.
 */
static bool leads_to_this_process(int fd)
{
	struct endpoint local, peer, own;

	if (!read_endpoint(fd, false, &local) || !read_endpoint(fd, true, &peer) ||
	    !(network_is_loopback(&peer.address) ||
	      network_contains(&local.address, &peer.address)))
		return false;
	for (int other = 0; other < MAX_LISTENER_FD; other++) {
		int listens = 0;

		if (!getsockopt(other, SOL_SOCKET, SO_ACCEPTCONN, &listens,
				&(socklen_t){ sizeof(listens) }) &&
		    listens && read_endpoint(other, false, &own) && own.port == peer.port &&
		    network_listens_at(&own.address, &peer.address))
			return true;
	}
	return false;
}

static int connect_to(const struct addrinfo *address, nanos timeout)
{
	struct timeval limit = { (time_t)(timeout / SECOND),
				 (suseconds_t)(timeout % SECOND / MICROSECOND) };
	int fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return -1;
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof(limit));
	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof(limit));
	setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){ SEND_BUFFER }, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	if (!connect(fd, address->ai_addr, address->ai_addrlen))
		return fd;
	int error = errno == EINPROGRESS ? ETIMEDOUT : errno;

	close(fd);
	errno = error;
	return -1;
}

int tcp_connect(const char *host, int port, nanos timeout, struct failure *failure)
{
	struct addrinfo *found;
	char service[16];
	int fd = -1;

	snprintf(service, sizeof(service), "%d", port);
	int error = getaddrinfo(host, service, &(struct addrinfo){ .ai_socktype = SOCK_STREAM },
				&found);

	if (error)
		return failure_set(failure, "%s", gai_strerror(error));
	for (const struct addrinfo *address = found; address && fd < 0; address = address->ai_next)
		if ((fd = connect_to(address, timeout)) < 0)
			failure_set(failure, "%s", strerror(errno));
	freeaddrinfo(found);
	if (fd < 0 || !leads_to_this_process(fd))
		return fd;
	close(fd);
	return failure_set(failure, "that is lcdmuxd's own port");
}
