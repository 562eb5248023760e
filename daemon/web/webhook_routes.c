/* Handles the routes that monitoring tools call. */
#include "monitors/encoded_words.h"
#include "monitors/webhook.h"
#include "web/exchange.h"

#include <stdlib.h>
#include <string.h>

#define NAMES(...) ((const char *const[]){ __VA_ARGS__, NULL })

/*
 * Returns the value of the first of ntfy's names that is a header or else in the query, for the
 * caller to free(). Returns NULL if there is none.
 */
static char *ntfy_parameter(const struct exchange *exchange, const char *const *names)
{
	for (const char *const *name = names; *name; name++) {
		const char *value = exchange_header(exchange, *name);

		if (value && *value)
			return encoded_words_decode(value);
	}
	for (const char *const *name = names; *name; name++) {
		const char *value = evhttp_find_header(&exchange->query, *name);

		/* The query's own fields are read later, since they may have pointers. */
		if (value && *value && name_index(NAMES("Title", "Message", "Priority"), *name) < 0)
			return alloc_string(value);
	}
	return NULL;
}

/* A header cannot have a line break, so ntfy takes \n for one. Returns text, which may be NULL. */
static char *unescape_line_breaks(char *text)
{
	for (char *at = text; at && (at = strstr(at, "\\n"));) {
		*at++ = '\r';
		*at++ = '\n';
	}
	return text;
}

static void handle(struct exchange *exchange, webhook_fn *apply)
{
	const char *coding = exchange_header(exchange, "Content-Encoding");

	if (coding && name_index(NAMES("gzip", "deflate", "br", "zstd"), coding) >= 0) {
		respond_error(exchange, HTTP_BADREQUEST, "Content-Encoding",
			      "body is compressed with %s; switch the sender's compression off",
			      coding);
		return;
	}
	char *title = ntfy_parameter(exchange, NAMES("X-Title", "Title", "t"));
	char *message = ntfy_parameter(exchange, NAMES("X-Message", "Message", "m"));
	char *priority = ntfy_parameter(exchange, NAMES("X-Priority", "Priority", "prio", "p"));
	char *filename = ntfy_parameter(exchange, NAMES("X-Filename", "Filename", "file", "f"));
	struct webhook webhook = { .body = exchange->body,
				   .body_size = exchange->body_size,
				   .query = json_object_new_object(),
				   .content_type = exchange_header(exchange, "Content-Type"),
				   .title = title,
				   .message = unescape_line_breaks(message),
				   .priority = priority,
				   .filename = filename,
				   .peer = exchange->peer,
				   .is_gotifys = !strncmp(exchange->path, "/message",
							  strlen("/message")) };
	const struct evkeyval *pair;
	struct request request;

	TAILQ_FOREACH(pair, &exchange->query, next)
		json_object_object_add(webhook.query, pair->key,
				       json_object_new_string(pair->value));
	request_init(&request, REQUEST_SHOW, exchange->hub, exchange->hub->displays[0]);
	respond_to_request(exchange, &request, apply(&request, &webhook));
	json_object_put(webhook.query);
	free(title);
	free(message);
	free(priority);
	free(filename);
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
