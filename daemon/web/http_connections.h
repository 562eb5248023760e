/*
 * Limits the number of HTTP connections, the size of a request, and the total memory of all their
 * buffers. Of these, libevent 2.1 can limit only the size, and only that of the body.
 */
#ifndef WEB_HTTP_CONNECTIONS_H
#define WEB_HTTP_CONNECTIONS_H

#include "hub/hub.h"

struct event_base;
struct evhttp;
struct evhttp_request;
struct http_connections;

/* Returns the largest body for a request, given its first line from the path on. */
typedef size_t body_limit_fn(const char *target);

/*
 * Tracks every connection that server accepts; libevent still owns them. Borrows its arguments.
 * Free the result with http_connections_free().
 */
struct http_connections *http_connections_new(struct event_base *base, struct evhttp *server,
					      struct hub *hub, body_limit_fn *limit);

/* Call after evhttp_free(), which closes the connections. */
void http_connections_free(struct http_connections *all);

/*
 * Call these before and after answering a request. The first may close other connections to free
 * memory. The second discards the request's body.
 */
void http_connections_begin_response(struct http_connections *all, struct evhttp_request *request);
void http_connections_end_response(struct http_connections *all, struct evhttp_request *request);

/*
 * Marks the response as a stream that never ends, which exempts its connection from being closed to
 * make room for a new one. on_stream_close is required, and is called with context just before the
 * connection is freed.
 */
void http_connections_begin_stream(struct http_connections *all, struct evhttp_request *request,
				   void (*on_stream_close)(void *context), void *context);

/* Whether the buffers have room for output that can wait, such as a stream's. */
bool http_connections_have_room(const struct http_connections *all);

#endif
