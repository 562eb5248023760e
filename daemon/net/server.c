#include "net/server.h"

#include "net/connection.h"
#include "net/listen.h"
#include "net/refusals.h"
#include "util/log.h"

#include <stdlib.h>

struct text_listener {
	struct text_listener *next;
	struct server *server;
	struct display *display;
	struct evconnlistener *acceptor;
};

struct server {
	struct event_base *base;
	struct hub *hub;
	struct text_listener *listeners;
	struct refusals *refusals;
	struct connection_list connections;
};

struct server *server_new(struct event_base *base, struct hub *hub)
{
	struct server *server = alloc_zeroed(sizeof(*server));

	server->base = base;
	server->hub = hub;
	server->refusals = refusals_new(base);
	return server;
}

void server_free(struct server *server)
{
	if (!server)
		return;
	while (!LIST_EMPTY(&server->connections))
		connection_close(LIST_FIRST(&server->connections));
	for (struct text_listener *listener = server->listeners, *next; listener; listener = next) {
		next = listener->next;
		evconnlistener_free(listener->acceptor);
		free(listener);
	}
	refusals_free(server->refusals);
	free(server);
}

void server_close_clients(struct server *server, const struct scene *scene)
{
	connections_close_clients(&server->connections, scene);
}

void server_review_access(struct server *server, bool token_changed)
{
	connections_review_access(&server->connections, token_changed);
}

static void refuse_connection(struct server *server, int fd, const struct sockaddr *address,
			      enum log_topic topic, const char *reason)
{
	char peer[NETWORK_TEXT_SIZE], line[256];

	log_peer(topic, REPORT_WARNING, "turned %s away: %s", network_describe_peer(address, peer),
		 reason);
	snprintf(line, sizeof(line), "huh? %s\n", reason);
	refusals_send(server->refusals, fd, line);
}

static void on_accept(struct evconnlistener *acceptor, evutil_socket_t fd, struct sockaddr *address,
		      int size, void *context)
{
	struct text_listener *listener = context;
	struct server *server = listener->server;
	const struct config *config = server->hub->config;
	struct connection_setup setup = {
		server->base,	      server->hub, listener->display,
		&server->connections, address,	   access_trusts(&config->access, address)
	};
	char reason[128];

	if (!setup.trusted && !config->access.token[0]) {
		refuse_connection(server, fd, address, TOPIC_ACCESS,
				  "Access denied: this address is in no Allow= range");
	} else if (server->hub->connections >= config->max_clients) {
		snprintf(reason, sizeof(reason),
			 "Too many clients (limit MaxClients=%d): try again later",
			 config->max_clients);
		refuse_connection(server, fd, address, TOPIC_LIMIT, reason);
	} else {
		connection_open(&setup, fd);
	}
}

void server_accept_on(struct server *server, int fd, struct display *display)
{
	struct text_listener *listener = alloc_zeroed(sizeof(*listener));

	*listener = (struct text_listener){ server->listeners, server, display,
					    listen_accept(server->base, fd, on_accept, listener) };
	server->listeners = listener;
}
