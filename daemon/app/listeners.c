#include "app/listeners.h"

#include "app/systemd.h"
#include "net/listen.h"
#include "net/server.h"
#include "util/log.h"
#include "web/web.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/un.h>
#include <unistd.h>

/* A listening socket that systemd has passed to the daemon. */
struct inherited_socket {
	struct network address;
	int port;		 /* 0 for a Unix socket */
	struct display *display; /* NULL for HTTP */
};

struct listeners {
	struct event_base *base;
	struct hub *hub;
	struct server *server;
	struct web *web;
	struct inherited_socket inherited_sockets[MAX_INHERITED_SOCKETS];
	int inherited_count;
	bool unix_socket_inherited, unix_socket_created;
	char public_addresses[512]; /* the non-loopback addresses, for the warning */
};

/* Hands fd over to the text protocol's server, or to the HTTP server if display is NULL. */
static void accept_on(struct listeners *listeners, int fd, struct display *display)
{
	struct sockaddr_storage local;
	socklen_t size = sizeof(local);
	struct network address;
	char text[NETWORK_TEXT_SIZE];
	int port;

	if (!getsockname(fd, (struct sockaddr *)&local, &size) &&
	    network_of_socket((struct sockaddr *)&local, &address, &port) &&
	    !network_is_loopback(&address))
		string_append(listeners->public_addresses, sizeof(listeners->public_addresses),
			      "%s%s", *listeners->public_addresses ? ", " : "",
			      network_describe(&address, port, text));
	if (!display && !listeners->web)
		listeners->web = web_new(listeners->base, listeners->hub);
	if (display)
		server_accept_on(listeners->server, fd, display);
	else
		web_accept_on(listeners->web, fd);
}

/* Returns NULL for the HTTP port, and the first display for a port that the config lacks. */
static struct display *display_on_port(const struct hub *hub, int port)
{
	for (int i = 0; i < hub->display_count; i++)
		if (hub->displays[i]->config->listen_port == port)
			return hub->displays[i];
	return port == hub->config->http_port ? NULL : hub->displays[0];
}

static void take_inherited_sockets(struct listeners *listeners)
{
	struct systemd_socket sockets[MAX_INHERITED_SOCKETS];

	listeners->inherited_count = systemd_take_sockets(sockets);
	for (int i = 0; i < listeners->inherited_count; i++) {
		struct inherited_socket *inherited = &listeners->inherited_sockets[i];
		struct sockaddr_storage local = { 0 };
		socklen_t size = sizeof(local);

		getsockname(sockets[i].fd, (struct sockaddr *)&local, &size);
		if (!network_of_socket((struct sockaddr *)&local, &inherited->address,
				       &inherited->port))
			listeners->unix_socket_inherited |=
				!strcmp(((struct sockaddr_un *)&local)->sun_path,
					listeners->hub->config->socket);
		if (sockets[i].is_http)
			inherited->display = NULL;
		else
			inherited->display = display_on_port(listeners->hub, inherited->port);
		accept_on(listeners, sockets[i].fd, inherited->display);
	}
}

/* Whether an inherited socket covers this address and port. A NULL address matches any. */
static bool is_inherited(const struct listeners *listeners, const struct network *address, int port)
{
	for (const struct inherited_socket *inherited = listeners->inherited_sockets;
	     inherited < listeners->inherited_sockets + listeners->inherited_count; inherited++)
		if (inherited->port == port &&
		    (!address || network_contains(&inherited->address, address)))
			return true;
	return false;
}

static bool has_inherited_text_port(const struct listeners *listeners)
{
	for (const struct inherited_socket *inherited = listeners->inherited_sockets;
	     inherited < listeners->inherited_sockets + listeners->inherited_count; inherited++)
		if (inherited->port && inherited->display == listeners->hub->displays[0])
			return true;
	return false;
}

/*
 * Listens on the port at each address in binds, or on IPv4 and IPv6 loopback if binds is empty.
 * Skips the addresses that inherited sockets cover. display is NULL for HTTP.
 */
static int open_port(struct listeners *listeners, const struct network_list *binds, int port,
		     struct display *display, struct failure *failure)
{
	struct network_list loopback = { .count = 2 };
	const struct network_list *list = binds->count ? binds : &loopback;
	unsigned flags = binds->count ? LISTEN_ALLOW_MISSING_ADDRESS : 0;

	network_parse("127.0.0.1", false, &loopback.item[0]);
	network_parse("::1", false, &loopback.item[1]);
	for (int i = 0; i < list->count; i++)
		if (network_is_ipv4(&list->item[i]))
			flags |= LISTEN_IPV6_ONLY;
	for (int i = 0; i < list->count; i++) {
		if (is_inherited(listeners, binds->count ? &list->item[i] : NULL, port))
			continue;
		int fd = listen_tcp(&list->item[i], port, flags, failure);
		bool lacks_ipv6 = !binds->count && i == 1 && errno != EADDRINUSE;

		if (fd >= 0)
			accept_on(listeners, fd, display);
		else if (listeners->inherited_count)
			log_warning("%s. With socket activation, addresses are set in "
				    "lcdmuxd.socket; see lcdmuxd(8)",
				    failure->text);
		else if (!lacks_ipv6)
			return -1;
	}
	return 0;
}

static int open_all(struct listeners *listeners, struct failure *failure)
{
	const struct config *config = listeners->hub->config;
	struct display **displays = listeners->hub->displays;

	take_inherited_sockets(listeners);
	if ((config->port_given || !has_inherited_text_port(listeners)) &&
	    open_port(listeners, &config->binds, config->port, displays[0], failure))
		return -1;
	for (int i = 0; i < config->display_count; i++) {
		int port = config->displays[i].listen_port;

		if (port != NOT_SET && port != config->port &&
		    open_port(listeners, &config->binds, port, displays[i], failure))
			return -1;
	}
	if (config->http_port != NOT_SET &&
	    open_port(listeners, &config->http_binds, config->http_port, NULL, failure))
		return -1;
	if (!config->socket[0] || listeners->unix_socket_inherited)
		return 0;
	int fd = listen_unix(config->socket, config->socket_group, failure);

	if (fd < 0)
		return -1;
	listeners->unix_socket_created = true;
	accept_on(listeners, fd, displays[0]);
	return 0;
}

static void warn_if_unrestricted(const struct listeners *listeners)
{
	if (*listeners->public_addresses && !access_is_restricted(&listeners->hub->config->access))
		log_warning("%s is open to anyone who can reach it; set Allow= or TokenFile= to "
			    "restrict it",
			    listeners->public_addresses);
}

struct listeners *listeners_open(struct event_base *base, struct hub *hub, struct failure *failure)
{
	struct listeners *listeners = alloc_zeroed(sizeof(*listeners));

	listeners->base = base;
	listeners->hub = hub;
	listeners->server = server_new(base, hub);
	if (open_all(listeners, failure)) {
		listeners_close(listeners);
		return NULL;
	}
	warn_if_unrestricted(listeners);
	return listeners;
}

void listeners_review_access(struct listeners *listeners, bool token_changed)
{
	if (!listeners)
		return;
	warn_if_unrestricted(listeners);
	server_review_access(listeners->server, token_changed);
	web_review_access(listeners->web);
}

void listeners_close_clients(struct listeners *listeners, const struct scene *scene)
{
	if (listeners)
		server_close_clients(listeners->server, scene);
}

void listeners_close(struct listeners *listeners)
{
	if (!listeners)
		return;
	server_free(listeners->server);
	web_free(listeners->web);
	if (listeners->unix_socket_created)
		unlink(listeners->hub->config->socket);
	free(listeners);
}
