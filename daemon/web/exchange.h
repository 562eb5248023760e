/* One HTTP request, the handlers of the routes, and the functions that send a response. */
#ifndef WEB_EXCHANGE_H
#define WEB_EXCHANGE_H

#include "commands/request.h"

#include <event2/http.h>
#include <event2/keyvalq_struct.h>

#define HTTP_UNAUTHORIZED 401
#define HTTP_FORBIDDEN 403

struct http_connections;
struct json_object;
struct streams;

/*
 * The exchange and its strings are valid only until the route's handler returns. The handler frees
 * none of them.
 */
struct exchange {
	struct evhttp_request *http;
	struct hub *hub;
	struct http_connections *connections;
	struct streams *streams;      /* set for a route's handler */
	char peer[NETWORK_TEXT_SIZE]; /* for the log */
	char *path;		      /* decoded */
	struct evkeyvalq query;	      /* without the token */
	bool path_has_nul, query_is_bad;
	bool has_token;		 /* the request has the right one */
	const char *path_suffix; /* the decoded rest of the path, after the route's prefix */
	char *body;		 /* followed by a NUL; a route may change it */
	size_t body_size;
};

/* Reads the request's URL and its token. Borrows the rest until exchange_clear(). */
void exchange_init(struct exchange *exchange, struct evhttp_request *http, struct hub *hub,
		   struct http_connections *connections);
void exchange_clear(struct exchange *exchange);

/*
 * A handler sends exactly one response, or has the connection hold the request, before it returns.
 */
typedef void route_fn(struct exchange *exchange);

route_fn get_page, get_status, get_history, get_snapshot, get_screenshot, get_events, get_metrics;
route_fn put_values, delete_values;
route_fn put_message, delete_message, put_light, post_ack, post_key, post_alerts, post_notify,
	get_version;

/* Returns the value of a request header, which the request owns, or NULL if it was not sent. */
const char *exchange_header(const struct exchange *exchange, const char *name);

/* Adds a header to the response. Copies name and value. */
void exchange_add_header(struct exchange *exchange, const char *name, const char *value);

/*
 * Sends the response. Its body is whatever is in the request's output buffer, followed by text; a
 * HEAD request gets no body. This and the other respond functions copy their strings.
 */
void respond(struct exchange *exchange, int status, const char *type, const char *text);
void respond_json(struct exchange *exchange, int status, const char *json);

/* Responds with status 200 and {"ok":true}. */
void respond_ok(struct exchange *exchange);

/* Counts and logs a refused request. respond_error() calls this itself. */
void exchange_note_refusal(struct exchange *exchange, int status, const char *reason);

/* Responds with a JSON error that names the field at fault. Always returns -1. */
int respond_error(struct exchange *exchange, int status, const char *field, const char *format, ...)
	PRINTF_LIKE(4, 5);

/* Responds with status 400 or 413, and the request's field and failure. Always returns -1. */
int respond_request_error(struct exchange *exchange, const struct request *request);

/* Responds according to the result of a request_ function. */
void respond_to_request(struct exchange *exchange, const struct request *request, int result);

/*
 * Returns the body as request_read_text() decodes it, for the caller to free(). On failure,
 * sends an error response and returns NULL.
 */
char *exchange_body_text(struct exchange *exchange);

/*
 * Parses the body as a JSON object, which the caller releases with json_object_put(). On failure,
 * sends an error response and returns NULL.
 */
struct json_object *exchange_parse_json(struct exchange *exchange);

/* The same for text that has been taken from the body. */
struct json_object *exchange_parse_json_text(struct exchange *exchange, const char *text);

/*
 * Returns the display that the query names, or the first if it names none. For an unknown name,
 * sends an error response and returns NULL.
 */
struct display *exchange_choose_display(struct exchange *exchange);

/*
 * Initialises request for the first display, and applies the query parameters to it as options. The
 * request borrows strings from the exchange. Returns 0, or sends an error response and returns -1.
 */
int exchange_read_query(struct exchange *exchange, struct request *request, enum request_kind kind);

/*
 * Applies the members of a JSON object as options, but for those in `except`, a list that ends with
 * NULL or is NULL. The request borrows strings from body. Returns as exchange_read_query() does.
 */
int exchange_read_options(struct exchange *exchange, struct request *request,
			  struct json_object *body, const char *const *except);

/*
 * Responds with the live view's page. A peer that has not given the token gets it with status 401,
 * so that the page can ask for the token.
 */
void respond_page(struct exchange *exchange, int status);

/* Appends any bytes as the value of a metric's label, without the quotes round it. */
void metrics_put_label(struct evbuffer *out, const char *bytes);

#endif
