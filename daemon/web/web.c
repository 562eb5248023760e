#include "web/web.h"

#include "net/listen.h"
#include "web/guard.h"
#include "web/http_connections.h"
#include "web/streams.h"

#include <event2/buffer.h>
#include <stdlib.h>
#include <string.h>

#define IDLE_SECONDS 30
#define MAX_HEADER_BYTES 16384

struct web {
	struct event_base *base;
	struct hub *hub;
	struct evhttp *http;
	struct http_connections *connections;
	struct streams *streams;
};

static const struct route {
	/* If this ends in a slash, a name must follow it. "/" itself is the exception. */
	const char *path;
	const char *method_name;
	route_fn *handle;
	unsigned methods;
	bool is_webhook; /* its body may be as large as MAX_WEBHOOK_BODY */
} routes[] = {
	{ "/", "GET", get_page, EVHTTP_REQ_GET | EVHTTP_REQ_HEAD },
	{ "/api/status", "GET", get_status, EVHTTP_REQ_GET | EVHTTP_REQ_HEAD },
	{ "/api/history", "GET", get_history, EVHTTP_REQ_GET | EVHTTP_REQ_HEAD },
	{ "/api/snapshot", "GET", get_snapshot, EVHTTP_REQ_GET | EVHTTP_REQ_HEAD },
	{ "/api/events", "GET", get_events, EVHTTP_REQ_GET },
	{ "/api/messages/", "PUT, POST", put_message, EVHTTP_REQ_PUT | EVHTTP_REQ_POST },
	{ "/api/messages", "DELETE", delete_message, EVHTTP_REQ_DELETE },
	{ "/api/messages/", "DELETE", delete_message, EVHTTP_REQ_DELETE },
	{ "/api/keys/", "POST", post_key, EVHTTP_REQ_POST },
	{ "/api/alertmanager", "POST", post_alerts, EVHTTP_REQ_POST, true },
	{ "/api/notify", "POST", post_notify, EVHTTP_REQ_POST, true },
	{ "/message", "POST", post_notify, EVHTTP_REQ_POST, true },
	{ "/version", "GET", get_version, EVHTTP_REQ_GET | EVHTTP_REQ_HEAD },
	{ "/api/light", "PUT, POST", put_light, EVHTTP_REQ_PUT | EVHTTP_REQ_POST },
	{ "/api/ack", "POST", post_ack, EVHTTP_REQ_POST },
	{ "/metrics", "GET", get_metrics, EVHTTP_REQ_GET | EVHTTP_REQ_HEAD },
};

static bool matches(const struct route *route, const char *path)
{
	size_t length = strlen(route->path);
	bool takes_name = length > 1 && route->path[length - 1] == '/';

	if (strncmp(path, route->path, length) != 0)
		return false;
	bool has_name = path[length] != '\0';

	return has_name == takes_name;
}

/* target is a path, or the part of a request line that starts with one. */
static size_t body_limit(const char *target)
{
	size_t length = strcspn(target, "? ");

	for (const struct route *route = routes; route < routes + COUNT(routes); route++)
		if (route->is_webhook && !strncmp(route->path, target, length) &&
		    !route->path[length])
			return MAX_WEBHOOK_BODY;
	return MAX_HTTP_BODY;
}

static void dispatch(struct exchange *exchange, const char *path)
{
	char allowed[64] = "";

	for (const struct route *route = routes; route < routes + COUNT(routes); route++) {
		if (!matches(route, path))
			continue;
		if (route->methods & evhttp_request_get_command(exchange->http)) {
			exchange->path_suffix = path + strlen(route->path);
			route->handle(exchange);
			return;
		}
		string_append(allowed, sizeof(allowed), "%s%s", *allowed ? ", " : "",
			      route->method_name);
	}
	if (!*allowed) {
		respond_error(exchange, HTTP_NOTFOUND, "path",
			      "path is unknown; messages go to /api/messages/ID");
		return;
	}
	exchange_add_header(exchange, "Allow", allowed);
	respond_error(exchange, HTTP_BADMETHOD, "method", "method must be one of %s", allowed);
}

static void validate_and_dispatch(struct exchange *exchange, const char *path, size_t path_size,
				  const char *query)
{
	struct evbuffer *body = evhttp_request_get_input_buffer(exchange->http);
	bool is_bad_query = query && evhttp_parse_query_str(query, &exchange->query);

	if (guard_check(exchange, path))
		return;
	while (!evhttp_remove_header(&exchange->query, "token"))
		continue;
	exchange->body_size = evbuffer_get_length(body);
	if (exchange->body_size > body_limit(path)) {
		respond_error(exchange, HTTP_ENTITYTOOLARGE, "body",
			      "body is too large (limit %zu KiB)", body_limit(path) / 1024);
	} else if (path_size != strlen(path)) {
		respond_error(exchange, HTTP_BADREQUEST, "path", "path has a NUL in it");
	} else if (is_bad_query) {
		respond_error(exchange, HTTP_BADREQUEST, "query",
			      "query must be name=value pairs with & between");
	} else {
		evbuffer_add(body, "", 1);
		exchange->body = must(evbuffer_pullup(body, -1));
		dispatch(exchange, path);
	}
}

static void on_request(struct evhttp_request *http, void *context)
{
	struct web *web = context;
	const struct evhttp_uri *uri = evhttp_request_get_evhttp_uri(http);
	const char *raw_path = evhttp_uri_get_path(uri);
	struct exchange exchange = { .http = http, .hub = web->hub, .streams = web->streams };
	size_t size;
	char *path = must(evhttp_uridecode(raw_path ? raw_path : "", 0, &size));

	TAILQ_INIT(&exchange.query);
	network_describe_peer(evhttp_connection_get_addr(evhttp_request_get_connection(http)),
			      exchange.peer);
	http_connections_begin_response(web->connections, http);
	exchange_add_header(&exchange, "Cache-Control", "no-store");
	exchange_add_header(&exchange, "X-Content-Type-Options", "nosniff");
	validate_and_dispatch(&exchange, path, size, evhttp_uri_get_query(uri));
	http_connections_end_response(web->connections, http);
	evhttp_clear_headers(&exchange.query);
	free(path);
}

struct web *web_new(struct event_base *base, struct hub *hub)
{
	struct web *web = alloc_zeroed(sizeof(*web));

	*web = (struct web){ base, hub, must(evhttp_new(base)) };
	web->connections = http_connections_new(base, web->http, hub, body_limit);
	web->streams = streams_new(base, hub, web->connections);
	evhttp_set_allowed_methods(web->http, UINT16_MAX);
	evhttp_set_max_headers_size(web->http, MAX_HEADER_BYTES);
	evhttp_set_timeout(web->http, IDLE_SECONDS);
	evhttp_set_gencb(web->http, on_request, web);
	return web;
}

void web_free(struct web *web)
{
	if (!web)
		return;
	evhttp_free(web->http);
	streams_free(web->streams);
	http_connections_free(web->connections);
	free(web);
}

void web_accept_on(struct web *web, int fd)
{
	must(evhttp_bind_listener(web->http, listen_accept(web->base, fd, NULL, NULL)));
}
