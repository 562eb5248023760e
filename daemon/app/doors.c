#include "app/doors.h"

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

/* A socket from systemd. */
struct gift {
	struct network address;
	int port;		 /* 0 for a Unix socket */
	struct display *display; /* NULL for HTTP */
};

struct doors {
	struct event_base *base;
	struct hub *hub;
	struct server *server;
	struct web *web;
	struct gift gifts[MAX_INHERITED_SOCKETS];
	int gift_count;
	bool socket_inherited, socket_made;
	char public_addresses[512]; /* those beyond loopback, for the warning */
};

/* display is NULL for HTTP. */
static void serve(struct doors *doors, int fd, struct display *display)
{
	struct sockaddr_storage own;
	socklen_t size = sizeof(own);
	struct network address;
	char text[NETWORK_TEXT];
	int port;

	if (!getsockname(fd, (struct sockaddr *)&own, &size) &&
	    network_of_socket((struct sockaddr *)&own, &address, &port) &&
	    !network_is_loopback(&address))
		string_append(doors->public_addresses, sizeof(doors->public_addresses), "%s%s",
			      *doors->public_addresses ? ", " : "",
			      network_describe(&address, port, text));
	if (!display && !doors->web)
		doors->web = web_new(doors->base, doors->hub);
	if (display)
		server_accept_on(doors->server, fd, display);
	else
		web_accept_on(doors->web, fd);
}

static struct display *display_on_port(const struct hub *hub, int port)
{
	for (int i = 0; i < hub->display_count; i++)
		if (hub->displays[i]->config->listen_port == port)
			return hub->displays[i];
	return port == hub->config->http_port ? NULL : hub->displays[0];
}

static void take_gifts(struct doors *doors)
{
	struct inherited_socket sockets[MAX_INHERITED_SOCKETS];

	doors->gift_count = systemd_take_sockets(sockets);
	for (int i = 0; i < doors->gift_count; i++) {
		struct gift *gift = &doors->gifts[i];
		struct sockaddr_storage own = { 0 };
		socklen_t size = sizeof(own);

		getsockname(sockets[i].fd, (struct sockaddr *)&own, &size);
		if (!network_of_socket((struct sockaddr *)&own, &gift->address, &gift->port))
			doors->socket_inherited |= !strcmp(((struct sockaddr_un *)&own)->sun_path,
							   doors->hub->config->socket);
		gift->display = sockets[i].is_http ? NULL : display_on_port(doors->hub, gift->port);
		serve(doors, sockets[i].fd, gift->display);
	}
}

/* With a NULL address, any on the port will do. */
static bool is_inherited(const struct doors *doors, const struct network *address, int port)
{
	for (const struct gift *gift = doors->gifts; gift < doors->gifts + doors->gift_count;
	     gift++)
		if (gift->port == port && (!address || network_contains(&gift->address, address)))
			return true;
	return false;
}

static bool has_inherited_text_port(const struct doors *doors)
{
	for (const struct gift *gift = doors->gifts; gift < doors->gifts + doors->gift_count;
	     gift++)
		if (gift->port && gift->display == doors->hub->displays[0])
			return true;
	return false;
}

static int open_port(struct doors *doors, const struct network_list *binds, int port,
		     struct display *display, struct problem *problem)
{
	struct network_list loopback = { .count = 2 };
	const struct network_list *list = binds->count ? binds : &loopback;
	unsigned flags = binds->count ? LISTEN_MAY_COME_LATER : 0;

	network_parse("127.0.0.1", false, &loopback.item[0]);
	network_parse("::1", false, &loopback.item[1]);
	for (int i = 0; i < list->count; i++)
		if (network_is_ipv4(&list->item[i]))
			flags |= LISTEN_IPV6_ONLY;
	for (int i = 0; i < list->count; i++) {
		if (is_inherited(doors, binds->count ? &list->item[i] : NULL, port))
			continue;
		int fd = listen_tcp(&list->item[i], port, flags, problem);
		bool lacks_ipv6 = !binds->count && i == 1 && errno != EADDRINUSE;

		if (fd >= 0)
			serve(doors, fd, display);
		else if (doors->gift_count)
			log_warning("%s. With socket activation, addresses are set in "
				    "lcdmuxd.socket; see lcdmuxd(8)",
				    problem->text);
		else if (!lacks_ipv6)
			return -1;
	}
	return 0;
}

static int open_all(struct doors *doors, struct problem *problem)
{
	const struct config *config = doors->hub->config;
	struct display **displays = doors->hub->displays;

	take_gifts(doors);
	if ((config->port_given || !has_inherited_text_port(doors)) &&
	    open_port(doors, &config->binds, config->port, displays[0], problem))
		return -1;
	for (int i = 0; i < config->display_count; i++) {
		int port = config->displays[i].listen_port;

		if (port != NOT_SET && port != config->port &&
		    open_port(doors, &config->binds, port, displays[i], problem))
			return -1;
	}
	if (config->http_port != NOT_SET &&
	    open_port(doors, &config->http_binds, config->http_port, NULL, problem))
		return -1;
	if (!config->socket[0] || doors->socket_inherited)
		return 0;
	int fd = listen_unix(config->socket, config->socket_group, problem);

	doors->socket_made = fd >= 0;
	if (doors->socket_made)
		serve(doors, fd, displays[0]);
	return doors->socket_made ? 0 : -1;
}

void doors_warn_if_open(const struct doors *doors)
{
	if (doors && *doors->public_addresses && !access_is_restricted(&doors->hub->config->access))
		log_warning("%s is open to anyone who can reach it; set Allow= or TokenFile= to "
			    "restrict it",
			    doors->public_addresses);
}

struct doors *doors_open(struct event_base *base, struct hub *hub, struct problem *problem)
{
	struct doors *doors = alloc_zeroed(sizeof(*doors));

	doors->base = base;
	doors->hub = hub;
	doors->server = server_new(base, hub);
	if (open_all(doors, problem)) {
		doors_close(doors);
		return NULL;
	}
	doors_warn_if_open(doors);
	return doors;
}

void doors_close(struct doors *doors)
{
	if (!doors)
		return;
	server_free(doors->server);
	web_free(doors->web);
	if (doors->socket_made)
		unlink(doors->hub->config->socket);
	free(doors);
}
