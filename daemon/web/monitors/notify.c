/* Handles POST /api/notify and Gotify's POST /message, which take a notification from any tool. */
#include "proto/number.h"
#include "util/json_scan.h"
#include "web/monitors/alertmanager.h"
#include "web/monitors/form.h"
#include "web/monitors/senders.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MIN_GOTIFY_ALERT 8

static bool starts_like_json(const char *text)
{
	text += strspn(text, JSON_BLANKS);
	return *text == '{' && strchr("\"}", text[1 + strspn(text + 1, JSON_BLANKS)]);
}

/* `curl -d` labels any text as a form. A real one starts with a name that is one word. */
static bool looks_like_a_form(const char *text)
{
	static const char *const text_names[] = { "title=", "subject=", "message=", "msg=",
						  "text=",  "body=",	"content=", "payload=" };

	for (int i = 0; i < COUNT(text_names); i++)
		for (const char *at = text; (at = strstr(at, text_names[i])); at++)
			if (at == text || at[-1] == '&')
				return true;
	return strchr(text, '=') && !strpbrk(text, " \t");
}

/* Slack's form has its JSON in the field `payload`, and Uptime Kuma's in `data`. */
static struct json_object *unwrap_form(struct exchange *exchange, struct json_object *form)
{
	static const char *const names[] = { "payload", "data" };

	for (int i = 0; i < COUNT(names); i++) {
		const char *json = json_object_get_string(json_object_object_get(form, names[i]));

		if (json && starts_like_json(json)) {
			struct json_object *fields = exchange_parse_json_text(exchange, json);

			json_object_put(form);
			return fields;
		}
	}
	return form;
}

/* Returns any kind of body as a JSON object, or NULL after an error response. */
static struct json_object *read_fields(struct exchange *exchange, char *body)
{
	const char *type = exchange_header(exchange, "Content-Type");

	if (!type)
		type = "";
	if (strcasestr(type, "multipart/"))
		return unwrap_form(exchange, form_read_multipart(body, type));
	if (starts_like_json(body) || (*body && strcasestr(type, "json")))
		return exchange_parse_json_text(exchange, body);
	if (strcasestr(type, "urlencoded") && looks_like_a_form(body))
		return unwrap_form(exchange, form_read_urlencoded(body));
	struct json_object *fields = json_object_new_object();

	json_put_string(fields, "body", body);
	return fields;
}

/* A number is on Gotify's scale. A word in a body that is not one of ours is some tool's own. */
static int read_priority(struct exchange *exchange, struct request *request, const char *word)
{
	double number;

	if (!number_parse_real(word, -1e9, 1e9, &number)) {
		if (!request_set_option(request, "priority", word))
			return 0;
		request->content.priority = MESSAGE_UNSET;
		return evhttp_find_header(&exchange->query, "priority") ? -1 : 0;
	}
	if (number >= MIN_GOTIFY_ALERT)
		request->content.priority = PRIORITY_ALERT;
	return 0;
}

/* Returns "" if the member is neither a string nor a number. */
static const char *option_value(const struct json_object *fields, const char *name)
{
	struct json_object *value = json_object_object_get(fields, name);

	return json_is_text(value) ? json_object_get_string(value) : "";
}

static int read_options(struct exchange *exchange, struct request *request,
			const struct json_object *fields)
{
	const char *ttl = option_value(fields, "ttl"), *display = option_value(fields, "display"),
		   *priority = option_value(fields, "priority");

	request_init(request, REQUEST_SHOW, exchange->hub, exchange->hub->displays[0]);
	if ((*ttl && request_set_option(request, "ttl", ttl)) ||
	    (*display && request_set_option(request, "display", display)) ||
	    (*priority && read_priority(exchange, request, priority)))
		return respond_request_error(exchange, request);
	return 0;
}

static void put_notice(struct messages *messages, struct notification *notification,
		       struct content content)
{
	if (content.priority == MESSAGE_UNSET && notification->state == STATE_FIRING &&
	    notification->severity < SEVERITY_WARNING)
		content.priority = PRIORITY_ALERT;
	content.text = notification->text;
	if (!*notification->id)
		snprintf(notification->id, sizeof(notification->id), "notice-%016" PRIx64,
			 map_hash(notification->text));
	monitor_put_notice(messages, notification->id, &content);
}

static int notify(struct exchange *exchange, struct json_object *fields)
{
	struct notification notification;
	struct request request;
	const struct evkeyval *pair;

	TAILQ_FOREACH(pair, &exchange->query, next)
		json_object_object_add(fields, pair->key, json_object_new_string(pair->value));
	if (read_options(exchange, &request, fields))
		return -1;
	request.content.expires_at = request.expires_at;
	sender_read(fields, &notification);
	struct messages *messages = &request.display->scene->messages;
	bool is_tracked = *notification.id && notification.state != STATE_NOT_GIVEN;
	bool is_over = is_tracked && notification.state == STATE_RESOLVED;
	struct monitor_alert alert = { notification.id, is_over ? NULL : notification.text,
				       notification.severity };

	if (!*notification.text && !is_over)
		return respond_error(exchange, HTTP_BADREQUEST, "message",
				     "body has no text; the fields that are read are " TEXT_FIELDS
				     ". Plain text goes with Content-Type: text/plain");
	if (is_tracked)
		monitor_apply(messages,
			      &(struct monitor_report){ &alert, 1, .options = request.content });
	else
		put_notice(messages, &notification, request.content);
	return 0;
}

void post_notify(struct exchange *exchange)
{
	char *body = exchange_body_text(exchange);
	struct json_object *fields = NULL;

	if (body && alertmanager_recognise(body))
		alertmanager_handle(exchange, body);
	else if (body)
		fields = read_fields(exchange, body);
	free(body);
	if (fields && !notify(exchange, fields))
		respond_ok(exchange);
	json_object_put(fields);
}
