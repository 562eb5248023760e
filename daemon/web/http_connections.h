/*
 * Limits the number of HTTP connections, the size of a request, and the total memory of all their
 * buffers. Of these, libevent 2.1 can limit only the size, and only that of the body.
 */
#ifndef WEB_HTTP_CONNECTIONS_H
#define WEB_HTTP_CONNECTIONS_H

#include "hub/shared_report.h"

struct evbuffer;
struct event_base;
struct evhttp;
struct evhttp_request;
struct http_connections;

/* Returns the largest body for a request, given its first line from the path on. */
typedef size_t body_limit_fn(const struct hub *hub, const char *target);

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
 * Keeps the request after its handler has returned, until the next
 * http_connections_begin_response(). If the connection closes first, on_held_close is called with
 * context just before it is freed. A stream is a response that never ends; its connection is not
 * closed to make room for a new one.
 */
void http_connections_hold(struct http_connections *all, struct evhttp_request *request,
			   bool is_stream, void (*on_held_close)(void *context), void *context);

/*
 * Appends the report to buffer without copying it. The caller must send buffer on the
 * request's connection at once, and that must have sent any earlier report.
 */
void http_connections_add_report(struct http_connections *all, struct evhttp_request *request,
				 struct evbuffer *buffer, struct shared_report *report);

#endif
