#include "net/listen.h"

#include "util/log.h"

#include <errno.h>
#include <event2/event.h>
#include <grp.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#define SOCKET_TYPE (SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC)

/* Describes errno in failure, closes fd if it is open, and returns -1 with errno unchanged. */
static int fail_to_listen(int fd, const char *where, struct failure *failure)
{
	int error = errno;
	const char *advice = "choose another, or run with the rights for this one";

	if (error == EADDRINUSE)
		advice = "stop the LCDd or lcdmuxd that has it, or choose another";
	failure_set(failure, "cannot listen on %s: %s; %s", where, strerror(error), advice);
	if (fd >= 0)
		close(fd);
	errno = error;
	return -1;
}

/*
 * The machine may get an address later, from DHCP or a VPN. With allow_missing, IP_FREEBIND lets
 * the socket be bound to it in advance.
 */
static int bind_address(int fd, const struct sockaddr *address, socklen_t size, bool allow_missing)
{
	char text[NETWORK_TEXT_SIZE];

	if (!bind(fd, address, size))
		return 0;
	if (errno != EADDRNOTAVAIL || !allow_missing ||
	    setsockopt(fd, IPPROTO_IP, IP_FREEBIND, &(int){ 1 }, sizeof(int)) ||
	    bind(fd, address, size))
		return -1;
	log_warning("this machine does not have the address of %s; it will be served once it does",
		    network_describe_peer(address, text));
	return 0;
}

int listen_tcp(const struct network *address, int port, unsigned flags, struct failure *failure)
{
	struct sockaddr_storage storage;
	socklen_t size = network_to_socket(address, port, &storage);
	int fd = socket(storage.ss_family, SOCKET_TYPE, 0);
	int yes = 1;
	int ipv6_only = (flags & LISTEN_IPV6_ONLY) != 0;
	char text[NETWORK_TEXT_SIZE];

	network_describe(address, port, text);
	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof(yes)) ||
	    (storage.ss_family == AF_INET6 &&
	     setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &ipv6_only, sizeof(ipv6_only))) ||
	    bind_address(fd, (struct sockaddr *)&storage, size,
			 flags & LISTEN_ALLOW_MISSING_ADDRESS) ||
	    listen(fd, SOMAXCONN))
		return fail_to_listen(fd, text, failure);
	return fd;
}

static void remove_if_stale(const struct sockaddr_un *address)
{
	int probe = socket(AF_UNIX, SOCKET_TYPE, 0);
	struct stat file;

	if (probe < 0)
		return;
	if (!lstat(address->sun_path, &file) && S_ISSOCK(file.st_mode) &&
	    connect(probe, (const struct sockaddr *)address, sizeof(*address)) &&
	    errno == ECONNREFUSED)
		unlink(address->sun_path);
	close(probe);
}

int listen_unix(const char *path, const char *group, struct failure *failure)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const struct group *owner = *group ? getgrnam(group) : NULL;

	errno = EINVAL;
	if (strlen(path) >= sizeof(address.sun_path))
		return failure_set(failure,
				   "Socket=%s: too long; a socket's path has at most %zu bytes",
				   path, sizeof(address.sun_path) - 1);
	if (*group && !owner)
		return failure_set(failure,
				   "SocketGroup=%s: there is no such group; add it with groupadd",
				   group);
	memcpy(address.sun_path, path, strlen(path));
	remove_if_stale(&address);

	int fd = socket(AF_UNIX, SOCKET_TYPE, 0);
	mode_t mask = umask(0117);
	bool bound = fd >= 0 && !bind(fd, (struct sockaddr *)&address, sizeof(address));

	umask(mask);
	if (!bound || (owner && lchown(path, (uid_t)-1, owner->gr_gid)) || listen(fd, SOMAXCONN))
		return fail_to_listen(fd, path, failure);
	return fd;
}

static void resume_accepting(evutil_socket_t fd, short what, void *listener)
{
	evconnlistener_enable(listener);
}

static void pause_accepting(struct evconnlistener *listener, void *context)
{
	static const struct timeval pause = { .tv_sec = 1 };

	log_peer(TOPIC_LIMIT, REPORT_WARNING,
		 "cannot accept a connection: %s; pausing for a second. If this lasts, "
		 "raise the limit on open files or lower MaxClients",
		 strerror(errno));
	evconnlistener_disable(listener);
	event_base_once(evconnlistener_get_base(listener), -1, EV_TIMEOUT, resume_accepting,
			listener, &pause);
}

struct evconnlistener *listen_accept(struct event_base *base, int fd, evconnlistener_cb accept,
				     void *context)
{
	evutil_make_socket_nonblocking(fd);
	struct evconnlistener *listener = must(evconnlistener_new(
		base, accept, context, LEV_OPT_CLOSE_ON_FREE | LEV_OPT_CLOSE_ON_EXEC, 0, fd));

	evconnlistener_set_error_cb(listener, pause_accepting);
	return listener;
}
