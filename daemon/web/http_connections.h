/*
 * Limits what HTTP connections can take: their number, the size of a request, and the memory of all
 * their buffers together. libevent 2.1 has none of these but the second, and that only for a body.
 */
#ifndef WEB_HTTP_CONNECTIONS_H
#define WEB_HTTP_CONNECTIONS_H

#include "hub/hub.h"

struct event_base;
struct evhttp;
struct evhttp_request;
struct http_connections;

/* Takes charge of the connections that server accepts. Borrows its arguments. */
struct http_connections *http_connections_new(struct event_base *base, struct evhttp *server,
					      struct hub *hub);

/* Call after evhttp_free(), which closes the connections. */
void http_connections_free(struct http_connections *all);

/* Call before and after answering a request. The first may close other connections to make room. */
void http_connections_begin_response(struct http_connections *all, struct evhttp_request *request);
void http_connections_end_response(struct http_connections *all, struct evhttp_request *request);

/* Marks a response as one that never ends. The callback runs just before its connection is freed.
 */
void http_connections_begin_stream(struct http_connections *all, struct evhttp_request *request,
				   void (*on_stream_close)(void *context), void *context);

/* Whether the buffers have room for output that can wait, such as a stream's. */
bool http_connections_have_room(const struct http_connections *all);

#endif
