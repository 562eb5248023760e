#include "web/exchange.h"

#include "commands/request_body.h"
#include "hub/report.h"
#include "util/log.h"
#include "util/output.h"
#include "web/token.h"

#include <event2/buffer.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define MAX_LOGGED_REASON 300

void exchange_init(struct exchange *exchange, struct evhttp_request *http, struct hub *hub,
		   struct http_connections *connections)
{
	const struct evhttp_uri *uri = evhttp_request_get_evhttp_uri(http);
	const char *path = evhttp_uri_get_path(uri), *query = evhttp_uri_get_query(uri);
	size_t size;

	*exchange = (struct exchange){ .http = http, .hub = hub, .connections = connections };
	network_describe_peer(evhttp_connection_get_addr(evhttp_request_get_connection(http)),
			      exchange->peer);
	exchange->path = must(evhttp_uridecode(path ? path : "", 0, &size));
	exchange->path_has_nul = size != strlen(exchange->path);
	TAILQ_INIT(&exchange->query);
	exchange->query_is_bad = query && evhttp_parse_query_str(query, &exchange->query);
	exchange->has_token = token_is_given(exchange);
	token_remove_from_url(exchange);
}

void exchange_clear(struct exchange *exchange)
{
	evhttp_clear_headers(&exchange->query);
	free(exchange->path);
}

const char *exchange_header(const struct exchange *exchange, const char *name)
{
	return evhttp_find_header(evhttp_request_get_input_headers(exchange->http), name);
}

void exchange_add_header(struct exchange *exchange, const char *name, const char *value)
{
	evhttp_add_header(evhttp_request_get_output_headers(exchange->http), name, value);
}

void respond(struct exchange *exchange, int status, const char *type, const char *text)
{
	struct evbuffer *body = evhttp_request_get_output_buffer(exchange->http);

	exchange_add_header(exchange, "Content-Type", type);
	output_add(body, text, strlen(text));
	if (evhttp_request_get_command(exchange->http) == EVHTTP_REQ_HEAD)
		evbuffer_drain(body, evbuffer_get_length(body));
	evhttp_send_reply(exchange->http, status, NULL, NULL);
}

void respond_json(struct exchange *exchange, int status, const char *json)
{
	output_add(evhttp_request_get_output_buffer(exchange->http), json, strlen(json));
	respond(exchange, status, "application/json", "\n");
}

void respond_ok(struct exchange *exchange)
{
	respond_json(exchange, HTTP_OK, "{\"ok\":true}");
}

/* A reason may quote part of a mistyped URL, as in ?ttl=60?token=SECRET. */
static int length_without_token(const struct exchange *exchange, const char *reason)
{
	const char *token = exchange->hub->config->access.token;
	const char *starts[] = { strcasestr(reason, "token="),
				 *token ? strstr(reason, token) : NULL };
	int length = MAX_LOGGED_REASON;

	for (int i = 0; i < COUNT(starts); i++)
		if (starts[i])
			length = min_int(length, (int)(starts[i] - reason));
	return length;
}

void exchange_note_refusal(struct exchange *exchange, int status, const char *reason)
{
	enum log_topic topic = TOPIC_BAD_REQUEST;

	if (status == HTTP_UNAUTHORIZED || status == HTTP_FORBIDDEN)
		topic = TOPIC_ACCESS;
	else if (status == HTTP_ENTITYTOOLARGE || status == HTTP_SERVUNAVAIL)
		topic = TOPIC_LIMIT;
	exchange->hub->refusals++;
	log_peer(topic, REPORT_WARNING, "refused an HTTP request from %s: %d, %.*s", exchange->peer,
		 status, length_without_token(exchange, reason), reason);
}

int respond_error(struct exchange *exchange, int status, const char *field, const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	char *json = report_refusal(field, text);

	exchange_note_refusal(exchange, status, text);
	respond_json(exchange, status, json);
	free(json);
	return -1;
}

int respond_request_error(struct exchange *exchange, const struct request *request)
{
	return respond_error(exchange,
			     request->is_too_large ? HTTP_ENTITYTOOLARGE : HTTP_BADREQUEST,
			     request->field, "%s", request->failure.text);
}

void respond_to_request(struct exchange *exchange, const struct request *request, int result)
{
	if (result)
		respond_request_error(exchange, request);
	else
		respond_ok(exchange);
}

char *exchange_body_text(struct exchange *exchange)
{
	struct request request = { .hub = exchange->hub };
	char *text = request_read_text(&request, exchange->body, exchange->body_size,
				       exchange_header(exchange, "Content-Type"));

	if (!text) {
		respond_request_error(exchange, &request);
		return NULL;
	}
	return text == exchange->body ? must(strdup(text)) : text;
}

struct json_object *exchange_parse_json_text(struct exchange *exchange, const char *text)
{
	struct request request = { .hub = exchange->hub };
	struct json_object *object = request_parse_json(&request, text);

	if (!object)
		respond_request_error(exchange, &request);
	return object;
}

struct json_object *exchange_parse_json(struct exchange *exchange)
{
	char *text = exchange_body_text(exchange);
	struct json_object *object = text ? exchange_parse_json_text(exchange, text) : NULL;

	free(text);
	return object;
}

struct display *exchange_choose_display(struct exchange *exchange)
{
	const char *name = evhttp_find_header(&exchange->query, "display");
	struct failure failure;

	if (!name)
		return exchange->hub->displays[0];
	struct display *display = hub_find_display(exchange->hub, name, &failure);

	if (!display)
		respond_error(exchange, HTTP_NOTFOUND, "display", "%s", failure.text);
	return display;
}

int exchange_read_query(struct exchange *exchange, struct request *request, enum request_kind kind)
{
	const struct evkeyval *pair;

	request_init(request, kind, exchange->hub, exchange->hub->displays[0]);
	TAILQ_FOREACH(pair, &exchange->query, next)
		if (request_set_option(request, pair->key, pair->value))
			return respond_request_error(exchange, request);
	return 0;
}

int exchange_read_options(struct exchange *exchange, struct request *request,
			  struct json_object *body, const char *const *except)
{
	struct json_object_iter field;

	json_object_object_foreachC(body, field) {
		if (!field.val || (except && name_index(except, field.key) >= 0))
			continue;
		bool is_flag =
			request_option_form(request, field.key, strlen(field.key)) == OPTION_FLAG;

		if (!is_flag && !json_is_text(field.val))
			return respond_error(exchange, HTTP_BADREQUEST, field.key,
					     "%.40s must be a string or a number", field.key);
		if (request_set_option(request, field.key, json_object_get_string(field.val)))
			return respond_request_error(exchange, request);
	}
	return 0;
}
