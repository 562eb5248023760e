/* One HTTP request, the routes' handlers, and the ways in which they answer. */
#ifndef WEB_EXCHANGE_H
#define WEB_EXCHANGE_H

#include "hub/hub.h"

#include <event2/http.h>
#include <event2/keyvalq_struct.h>

#define HTTP_UNAUTHORIZED 401
#define HTTP_FORBIDDEN 403
#define HTTP_TOO_MANY 429

struct json_object;
struct message_request;
struct streams;

struct exchange {
	struct evhttp_request *http;
	struct hub *hub;
	struct streams *streams;
	char peer[NETWORK_TEXT]; /* for the log */
	struct evkeyvalq query;
	const char *tail; /* of the path, after the route's own part, decoded */
	const char *body; /* not terminated */
	size_t body_size;
};

typedef void route_fn(struct exchange *exchange);

route_fn get_page, get_status, get_snapshot, get_events, get_metrics;
route_fn put_message, delete_message, post_key, post_alerts;

/* NULL if it was not sent. */
const char *exchange_header(const struct exchange *exchange, const char *name);
void exchange_add_header(struct exchange *exchange, const char *name, const char *value);

/* Sends what is in the output buffer, followed by text. */
void respond(struct exchange *exchange, int status, const char *type, const char *text);
void respond_json(struct exchange *exchange, int status, const char *json);
void respond_ok(struct exchange *exchange);

/* Counts and logs a refusal. respond_error() does this by itself. */
void exchange_note_refusal(struct exchange *exchange, int status, const char *reason);

/* Returns -1. */
int respond_error(struct exchange *exchange, int status, const char *field, const char *format, ...)
	PRINTF_LIKE(4, 5);
int respond_message_error(struct exchange *exchange, const struct message_request *request);

/* These answer with an error themselves, and then give NULL or -1. */
struct json_object *exchange_parse_json(struct exchange *exchange);
int exchange_read_query(struct exchange *exchange, struct message_request *request,
			bool for_hiding);

/* The page itself, for a peer that has yet to give its token. */
void respond_page(struct exchange *exchange, int status);

#endif
