/* Reads a notification from any tool: plain text, a form or JSON. */
#include "monitors/form.h"
#include "monitors/senders.h"
#include "monitors/webhook.h"
#include "proto/number.h"
#include "scene/incidents/notices.h"
#include "scene/incidents/problems.h"
#include "util/json_scan.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MIN_GOTIFY_ALERT 8
#define NTFY_HIGH 4
#define NTFY_MAX 5

/*
 * Of a long string, which json-c would copy twice. Its start is what shows, or else its end, after
 * the many states of a progress meter.
 */
#define KEPT_AT_EACH_END 65536

/* These senders are told apart by their ids, so all have this one key for their claims. */
#define NOTIFY_SENDER 2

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

/*
 * Slack's form has its JSON in the field `payload`, Discord's in `payload_json`, and Uptime Kuma's
 * in `data`.
 */
static struct json_object *unwrap_form(struct request *request, struct json_object *form)
{
	static const char *const names[] = { "payload", "payload_json", "data" };

	for (int i = 0; i < COUNT(names); i++) {
		const char *json = json_string(form, names[i]);

		if (starts_like_json(json)) {
			struct json_object *fields = request_parse_json(request, json);

			json_object_put(form);
			return fields;
		}
	}
	return form;
}

/* Returns any kind of body as a JSON object, or NULL on failure. */
static struct json_object *read_fields(struct request *request, const char *type, char *body)
{
	if (strcasestr(type, "multipart/"))
		return unwrap_form(request, form_read_multipart(body, type));
	if (starts_like_json(body) || (*body && strcasestr(type, "json"))) {
		json_shorten_strings(body, KEPT_AT_EACH_END);
		return request_parse_json(request, body);
	}
	if (strcasestr(type, "urlencoded") && looks_like_a_form(body))
		return unwrap_form(request, form_read_urlencoded(body, type));
	struct json_object *fields = json_object_new_object();

	json_put_string(fields, "body", body);
	return fields;
}

/* Returns "" if the member is neither a string nor a number. */
static const char *option_value(const struct json_object *fields, const char *name)
{
	struct json_object *value = json_object_object_get(fields, name);

	return json_is_text(value) ? json_object_get_string(value) : "";
}

/* Returns what a priority means on ntfy's scale from 1 to 5, or else on Gotify's. */
static enum severity severity_of_number(double number, bool is_ntfys)
{
	if (number >= (is_ntfys ? NTFY_MAX : MIN_GOTIFY_ALERT))
		return SEVERITY_CRITICAL;
	return is_ntfys && number >= NTFY_HIGH ? SEVERITY_ERROR : SEVERITY_INFO;
}

/*
 * A priority is one of ours, a number, or a severity such as ntfy's "urgent". Sets *severity to
 * what it implies. Any other word in a body is some tool's own, and in the header it is a
 * browser's.
 */
static int read_priority(struct request *request, const struct webhook *webhook,
			 const struct json_object *fields, enum severity *severity)
{
	const char *word = option_value(fields, "priority");
	bool is_header = !*word && webhook->priority;
	double number;

	if (is_header)
		word = webhook->priority;
	*severity = severity_look_up(word).severity;
	if (number_parse_real(word, -1e9, 1e9, &number)) {
		*severity = severity_of_number(
			number, is_header || json_object_object_get(fields, "topic"));
	} else if (*word && !request_set_option(request, "priority", word)) {
		*severity = request->content.priority >= PRIORITY_ALERT ? SEVERITY_CRITICAL
									: SEVERITY_INFO;
		return 0;
	} else if (*severity == SEVERITY_NOT_GIVEN && *json_string(webhook->query, "priority") &&
		   strcasecmp(word, "default") != 0) {
		return -1;
	}
	if (*severity == SEVERITY_NOT_GIVEN)
		*severity = SEVERITY_INFO;
	request->content.priority =
		severity_is_alarming(*severity) ? PRIORITY_ALERT : MESSAGE_UNSET;
	return 0;
}

static int read_options(struct request *request, const struct json_object *fields)
{
	static const char *const names[] = { "ttl", "display" };

	for (int i = 0; i < COUNT(names); i++) {
		const char *value = option_value(fields, names[i]);

		if (*value && request_set_option(request, names[i], value))
			return -1;
	}
	return 0;
}

static void put_problem(const struct request *request, struct notification *notification,
			enum severity severity, bool is_over)
{
	struct reported_problem problem = { notification->id,
					    is_over ? NULL : notification->text.bytes, severity };

	problems_apply(&request->display->scene->incidents,
		       &(struct problem_report){ &problem, 1, NOTIFY_SENDER,
						 .options = request->content,
						 .expires_at = request->expires_at });
}

/*
 * A mild notice takes the place of a problem with its id. Any other only replaces that one's text.
 */
static void put_notice(const struct request *request, struct notification *notification,
		       enum severity severity)
{
	struct incidents *incidents = &request->display->scene->incidents;
	char *id = notification->id, *text = notification->text.bytes;

	if (notification->status.verdict == VERDICT_UNKNOWN &&
	    problem_set_text(incidents, id, text))
		return;
	if (!*id)
		snprintf(id, sizeof(notification->id), "notice-%016" PRIx64, map_hash(text));
	notice_put(incidents, id, text,
		   (struct incident_news){
			   .severity = severity,
			   .priority = request->content.priority,
			   .claim = { NOTIFY_SENDER, .expires_at = request->expires_at } });
}

static int notify(struct request *request, const struct webhook *webhook,
		  struct json_object *fields)
{
	struct notification notification;
	struct json_object_iter option;
	enum severity implied;

	if (webhook->title && !*option_value(fields, "title"))
		json_put_string(fields, "title", webhook->title);
	json_object_object_foreachC(webhook->query, option)
		json_object_object_add(fields, option.key, json_object_get(option.val));
	if (read_options(request, fields) || read_priority(request, webhook, fields, &implied))
		return -1;
	sender_read(fields, json_string(webhook->query, "sender"), &notification);
	enum verdict verdict = notification.status.verdict;
	enum severity severity = severity_or(
		notification.status, verdict == VERDICT_FIRING ? SEVERITY_CRITICAL : implied);
	bool has_text = *notification.text.bytes;
	bool is_over = verdict == VERDICT_OVER || (verdict == VERDICT_MILD && !has_text);

	if (*notification.id && (is_over || verdict == VERDICT_FIRING))
		put_problem(request, &notification, severity, is_over);
	else if (has_text)
		put_notice(request, &notification, severity);
	else
		return request_fail(request, "message",
				    "body has no text; the fields that are read are " TEXT_FIELDS
				    ". Plain text goes with Content-Type: text/plain");
	return 0;
}

int notification_apply(struct request *request, const struct webhook *webhook, char *body)
{
	struct json_object *fields =
		read_fields(request, webhook->content_type ? webhook->content_type : "", body);
	int result = fields ? notify(request, webhook, fields) : -1;

	json_object_put(fields);
	return result;
}
