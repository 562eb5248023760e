/*
 * Decides which HTTP connections are closed when a limit is reached. It is private to
 * http_connections.c, which keeps these structs up to date.
 */
#ifndef WEB_HTTP_LIMITS_H
#define WEB_HTTP_LIMITS_H

#include "util/log.h"
#include "web/http_connections.h"

struct http_connection {
	TAILQ_ENTRY(http_connection) link;
	struct http_connections *all;
	struct bufferevent *socket;
	struct evhttp_connection *http;
	struct liveness *liveness;

	char start[32];				/* the first bytes of the current request */
	size_t received, pieces;		/* bytes and pieces of the current request */
	size_t request_charge, response_charge; /* to the hub's two budgets for HTTP */
	struct shared_report *report;		/* held while the output points into it */
	bool responding;			/* the output is ours, not a libevent error page */
	bool has_long_headers;			/* the output is libevent's error page for that */
	bool is_stream, is_reading_ahead;

	/* Set while a request outlives its handler. */
	struct evhttp_request *held;
	void (*on_close)(void *context);
	void *context;
};

TAILQ_HEAD(http_connection_list, http_connection);

struct http_connections {
	struct evhttp *server;
	struct hub *hub;
	struct refusals *refusals;
	body_limit_fn *body_limit;
	struct http_connection_list open; /* the least recently active first */
	int count, max_count;

	struct bufferevent *accepted; /* holds a reference until track_accepted() runs */
	struct event *check, *resume;
	int turns_left; /* before on_resume() may close a busy connection */
};

/* These set up and free `refusals`, `max_count` and `resume`. */
void http_limits_init(struct http_connections *all, struct event_base *base);
void http_limits_clear(struct http_connections *all);

size_t http_connection_unsent(const struct http_connection *connection);
size_t http_connection_body_limit(const struct http_connection *connection);

/* Counts and logs a request that was refused before it reached a route. */
void http_connection_log_refusal(const struct http_connection *connection, enum log_topic topic,
				 const char *reason);

/* Whether the connection's request is too large, or one of the budgets is spent. */
bool http_limits_are_exceeded(const struct http_connection *connection);

/*
 * Closes every connection whose request is too large. While a budget is spent, also closes those
 * that use more than their guarantee of it, least recently active first. Never closes `exempt`,
 * which may be NULL.
 */
void http_limits_enforce_memory(struct http_connections *all, const struct http_connection *exempt);

/* Makes room for the connection that has just been accepted, or pauses the accepting. */
void http_limits_enforce_count(struct http_connections *all);

#endif
