#include "net/server.h"

#include "net/connection.h"
#include "net/listen.h"
#include "util/log.h"

#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct door {
	struct door *next;
	struct server *server;
	struct display *display;
	struct evconnlistener *listener;
};

struct server {
	struct event_base *base;
	struct hub *hub;
	struct door *doors;
	struct connection_list connections;
};

struct server *server_new(struct event_base *base, struct hub *hub)
{
	struct server *server = alloc_zeroed(sizeof(*server));

	server->base = base;
	server->hub = hub;
	return server;
}

void server_free(struct server *server)
{
	if (!server)
		return;
	while (!LIST_EMPTY(&server->connections))
		connection_close(LIST_FIRST(&server->connections));
	for (struct door *door = server->doors, *next; door; door = next) {
		next = door->next;
		evconnlistener_free(door->listener);
		free(door);
	}
	free(server);
}

static void turn_away(int fd, const char *peer, const char *reason)
{
	char line[256];

	log_peer(REPORT_WARNING, "turned %s away: %s", peer, reason);
	snprintf(line, sizeof(line), "huh? %s\n", reason);
	send(fd, line, strlen(line), 0);
	shutdown(fd, SHUT_WR);
	recv(fd, line, sizeof(line), 0); /* an unread greeting would turn the close into a reset */
	close(fd);
}

/* Replies go out at once, and a peer that vanishes without a word is noticed within minutes. */
static void tune(int fd)
{
	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &(int){ 1 }, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPIDLE, &(int){ 120 }, sizeof(int));
	setsockopt(fd, IPPROTO_TCP, TCP_KEEPINTVL, &(int){ 20 }, sizeof(int));
}

static void on_accept(struct evconnlistener *listener, evutil_socket_t fd, struct sockaddr *address,
		      int size, void *context)
{
	struct door *door = context;
	struct server *server = door->server;
	const struct config *config = server->hub->config;
	char peer[NETWORK_TEXT] = "the Unix socket", reason[128];
	struct connection_setup setup = { server->base,	 server->hub,
					  door->display, &server->connections,
					  peer,		 access_trusts(&config->access, address) };
	struct network network;
	int port;

	if (network_of_socket(address, &network, &port)) {
		network_describe(&network, port, peer);
		tune(fd);
	}
	if (!setup.trusted && !config->access.token[0]) {
		turn_away(fd, peer, "Access denied: this address is in no Allow= range");
	} else if (server->hub->connections >= config->max_clients) {
		snprintf(reason, sizeof(reason),
			 "Too many clients (limit MaxClients=%d): try again later",
			 config->max_clients);
		turn_away(fd, peer, reason);
	} else {
		connection_open(&setup, fd);
	}
}

void server_accept_on(struct server *server, int fd, struct display *display)
{
	struct door *door = alloc_zeroed(sizeof(*door));

	*door = (struct door){ server->doors, server, display,
			       listen_accept(server->base, fd, on_accept, door) };
	server->doors = door;
}
