/* Handles the routes that monitoring tools call. */
#include "monitors/webhook.h"
#include "web/exchange.h"

/* ntfy takes each of its headers with and without the prefix X-. */
static const char *ntfy_header(const struct exchange *exchange, const char *prefixed_name)
{
	const char *value = exchange_header(exchange, prefixed_name);

	return value ? value : exchange_header(exchange, prefixed_name + sizeof("X-") - 1);
}

static void handle(struct exchange *exchange, webhook_fn *apply)
{
	struct webhook webhook = { .body = exchange->body,
				   .body_size = exchange->body_size,
				   .content_type = exchange_header(exchange, "Content-Type"),
				   .title = ntfy_header(exchange, "X-Title"),
				   .priority = ntfy_header(exchange, "X-Priority"),
				   .query = json_object_new_object() };
	const struct evkeyval *pair;
	struct request request;

	TAILQ_FOREACH(pair, &exchange->query, next)
		json_object_object_add(webhook.query, pair->key,
				       json_object_new_string(pair->value));
	request_init(&request, REQUEST_SHOW, exchange->hub, exchange->hub->displays[0]);
	respond_to_request(exchange, &request, apply(&request, &webhook));
	json_object_put(webhook.query);
}

void post_alerts(struct exchange *exchange)
{
	handle(exchange, webhook_apply_alerts);
}

void post_notify(struct exchange *exchange)
{
	handle(exchange, webhook_apply_any);
}

/* Gotify's clients ask for this to see whether the server is there. It is that of Gotify's API. */
void get_version(struct exchange *exchange)
{
	respond_json(exchange, HTTP_OK,
		     "{\"version\":\"2.0.0\",\"commit\":\"lcdmux\",\"buildDate\":\"\"}");
}
