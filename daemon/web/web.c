#include "web/web.h"

#include "hub/upload.h"
#include "net/listen.h"
#include "raster/png_decoder.h"
#include "web/guard.h"
#include "web/http_connections.h"
#include "web/streams.h"

#include <event2/buffer.h>
#include <stdlib.h>
#include <string.h>

#define IDLE_SECONDS 30

struct web {
	struct event_base *base;
	struct hub *hub;
	struct evhttp *http;
	struct http_connections *connections;
	struct streams *streams;
};

#define GET_OR_HEAD (EVHTTP_REQ_GET | EVHTTP_REQ_HEAD)
#define PUT_OR_POST (EVHTTP_REQ_PUT | EVHTTP_REQ_POST)

enum route_flag {
	ROUTE_WEBHOOK = 1, /* its body may be as large as MAX_WEBHOOK_BODY */
	/*
	 * A GET that changes something. Links, images and crawlers send GETs that nobody meant, so
	 * even a trusted peer must give the token.
	 */
	ROUTE_NEEDS_TOKEN = 2,
	ROUTE_NO_SLASH = 4, /* a slash after the path is more likely a name that went missing */
	ROUTE_PHOTO = 8,    /* a PNG may be as large as a webhook, if any display has colours */
};

static const struct route {
	/*
	 * If this ends in a slash, a name must follow it; "/" itself is the exception. Any other
	 * path matches with a trailing slash too.
	 */
	const char *path;
	route_fn *handle;
	unsigned methods, flags;
} routes[] = {
	{ "/", get_page, GET_OR_HEAD, ROUTE_NO_SLASH },
	{ "/api/status", get_status, GET_OR_HEAD },
	{ "/api/history", get_history, GET_OR_HEAD },
	{ "/api/snapshot", get_snapshot, GET_OR_HEAD },
	{ "/api/screenshot.png", get_screenshot, GET_OR_HEAD },
	{ "/api/events", get_events, EVHTTP_REQ_GET },
	{ "/api/messages", put_message, PUT_OR_POST, ROUTE_NO_SLASH | ROUTE_PHOTO },
	{ "/api/messages/", put_message, PUT_OR_POST, ROUTE_PHOTO },
	{ "/api/messages", delete_message, EVHTTP_REQ_DELETE, ROUTE_NO_SLASH },
	{ "/api/messages/", delete_message, EVHTTP_REQ_DELETE },
	{ "/api/pages/", put_values, PUT_OR_POST },
	{ "/api/pages/", delete_values, EVHTTP_REQ_DELETE },
	{ "/api/keys/", post_key, EVHTTP_REQ_POST },
	{ "/api/alertmanager", post_alerts, EVHTTP_REQ_POST, ROUTE_WEBHOOK },
	/* ntfy's clients add a topic to the server's URL, or send JSON to that URL itself. */
	{ "/api", post_notify, PUT_OR_POST, ROUTE_WEBHOOK },
	{ "/api/notify", post_notify, PUT_OR_POST, ROUTE_WEBHOOK },
	{ "/api/notify/", post_notify, PUT_OR_POST, ROUTE_WEBHOOK },
	{ "/api/notify", post_notify, EVHTTP_REQ_GET, ROUTE_NEEDS_TOKEN },
	{ "/api/notify/", post_notify, EVHTTP_REQ_GET, ROUTE_NEEDS_TOKEN },
	{ "/message", post_notify, EVHTTP_REQ_POST, ROUTE_WEBHOOK },
	{ "/version", get_version, GET_OR_HEAD },
	{ "/api/light", put_light, PUT_OR_POST },
	{ "/api/ack", post_ack, EVHTTP_REQ_POST },
	{ "/metrics", get_metrics, GET_OR_HEAD },
};

static bool takes_name(const struct route *route)
{
	size_t length = strlen(route->path);

	return length > 1 && route->path[length - 1] == '/';
}

/* Looks at the first path_length bytes of path. */
static bool matches(const struct route *route, const char *path, size_t path_length)
{
	size_t length = strlen(route->path);

	if (path_length < length || strncmp(path, route->path, length) != 0)
		return false;
	if (takes_name(route))
		return path_length > length;
	return path_length == length || (path_length == length + 1 && path[length] == '/' &&
					 !(route->flags & ROUTE_NO_SLASH));
}

static bool takes_photos(const struct hub *hub)
{
	for (int i = 0; i < hub->scene_count; i++)
		if (hub_shows_photos(hub, hub->scenes[i]))
			return true;
	return false;
}

/* target is a path, or the part of a request line that starts with one. */
static size_t limit_for(const char *target, bool may_be_photo)
{
	unsigned large = ROUTE_WEBHOOK | (may_be_photo ? ROUTE_PHOTO : 0);
	size_t length = strcspn(target, "? ");

	for (const struct route *route = routes; route < routes + COUNT(routes); route++)
		if (route->flags & large && matches(route, target, length))
			return MAX_WEBHOOK_BODY;
	return MAX_HTTP_BODY;
}

/* For a body that is still arriving. */
static size_t body_limit(const struct hub *hub, const char *target)
{
	return limit_for(target, takes_photos(hub));
}

static void refuse_method(struct exchange *exchange, unsigned methods)
{
	static const struct {
		const char *name;
		unsigned bit;
	} names[] = { { "GET", EVHTTP_REQ_GET },
		      { "PUT", EVHTTP_REQ_PUT },
		      { "POST", EVHTTP_REQ_POST },
		      { "DELETE", EVHTTP_REQ_DELETE } };
	char allowed[64] = "";

	for (int i = 0; i < COUNT(names); i++)
		if (methods & names[i].bit)
			string_append(allowed, sizeof(allowed), "%s%s", *allowed ? ", " : "",
				      names[i].name);
	exchange_add_header(exchange, "Allow", allowed);
	respond_error(exchange, HTTP_BADMETHOD, "method", "method must be one of %s", allowed);
}

static void run_route(struct exchange *exchange, const struct route *route)
{
	bool needs_token = route->flags & ROUTE_NEEDS_TOKEN;

	if (needs_token && guard_require_token(exchange))
		return;
	exchange->path_suffix = takes_name(route) ? exchange->path + strlen(route->path) : "";
	route->handle(exchange);
	if (needs_token || !(route->methods & EVHTTP_REQ_GET))
		hub_note_change(exchange->hub);
}

static void dispatch(struct exchange *exchange)
{
	unsigned other_methods = 0;

	for (const struct route *route = routes; route < routes + COUNT(routes); route++) {
		if (!matches(route, exchange->path, strlen(exchange->path)))
			continue;
		if (route->methods & evhttp_request_get_command(exchange->http)) {
			run_route(exchange, route);
			return;
		}
		other_methods |= route->methods;
	}
	if (other_methods)
		refuse_method(exchange, other_methods);
	else
		respond_error(exchange, HTTP_NOTFOUND, "path",
			      "path is unknown; messages go to /api/messages/ID, and values to "
			      "/api/pages/PAGE/LABEL");
}

static void validate_and_dispatch(struct exchange *exchange)
{
	struct evbuffer *body = evhttp_request_get_input_buffer(exchange->http);
	char start[16];
	ssize_t start_size = evbuffer_copyout(body, start, sizeof(start));
	bool is_png = start_size > 0 && png_has_signature(start, (size_t)start_size);
	size_t limit = limit_for(exchange->path, is_png && takes_photos(exchange->hub));

	if (guard_check(exchange))
		return;
	exchange->body_size = evbuffer_get_length(body);
	if (exchange->body_size > limit) {
		respond_error(exchange, HTTP_ENTITYTOOLARGE, "body",
			      "body is too large (limit %zu KiB)", limit / 1024);
	} else if (exchange->path_has_nul) {
		respond_error(exchange, HTTP_BADREQUEST, "path", "path has a NUL in it");
	} else if (exchange->query_is_bad) {
		respond_error(exchange, HTTP_BADREQUEST, "query",
			      "query must be name=value pairs with & between");
	} else {
		evbuffer_add(body, "", 1);
		exchange->body = must(evbuffer_pullup(body, -1));
		dispatch(exchange);
	}
}

static void on_request(struct evhttp_request *http, void *context)
{
	struct web *web = context;
	struct exchange exchange;

	exchange_init(&exchange, http, web->hub, web->connections);
	exchange.streams = web->streams;
	http_connections_begin_response(web->connections, http);
	exchange_add_header(&exchange, "Cache-Control", "no-store");
	exchange_add_header(&exchange, "X-Content-Type-Options", "nosniff");
	validate_and_dispatch(&exchange);
	http_connections_end_response(web->connections, http);
	exchange_clear(&exchange);
}

struct web *web_new(struct event_base *base, struct hub *hub)
{
	struct web *web = alloc_zeroed(sizeof(*web));

	*web = (struct web){ base, hub, must(evhttp_new(base)) };
	web->connections = http_connections_new(base, web->http, hub, body_limit);
	web->streams = streams_new(base, hub, web->connections);
	evhttp_set_allowed_methods(web->http, UINT16_MAX);
	evhttp_set_max_headers_size(web->http, MAX_HTTP_HEADERS);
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

void web_review_access(struct web *web)
{
	if (web)
		streams_review_access(web->streams);
}

void web_accept_on(struct web *web, int fd)
{
	must(evhttp_bind_listener(web->http, listen_accept(web->base, fd, NULL, NULL)));
}
