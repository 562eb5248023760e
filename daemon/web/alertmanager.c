/* Handles Alertmanager's webhook, showing a message for each firing alert until it is resolved. */
#include "commands/message_request.h"
#include "util/json.h"
#include "web/exchange.h"

#include <inttypes.h>
#include <string.h>

/* Returns "" if the member is missing or is not a string. */
static const char *string_member(const struct json_object *object, const char *name)
{
	const char *text = json_object_get_string(json_member(object, name, json_type_string));

	return text ? text : "";
}

static bool is_firing(const struct json_object *alert)
{
	return !strcmp(string_member(alert, "status"), "firing");
}

static int check_alerts(struct exchange *exchange, struct json_object *alerts)
{
	if (!alerts)
		return respond_error(exchange, HTTP_BADREQUEST, "alerts",
				     "alerts must be an array, as Alertmanager's webhook sends it");
	for (size_t i = 0; i < json_object_array_length(alerts); i++) {
		struct json_object *alert = json_object_array_get_idx(alerts, i);

		if (!is_firing(alert) && strcmp(string_member(alert, "status"), "resolved") != 0)
			return respond_error(exchange, HTTP_BADREQUEST, "status",
					     "alerts[%zu].status must be firing or resolved", i);
		if (!json_member(alert, "labels", json_type_object))
			return respond_error(exchange, HTTP_BADREQUEST, "labels",
					     "alerts[%zu].labels must be an object", i);
	}
	return 0;
}

/*
 * Makes the message id from the alert's fingerprint. A fingerprint that is not 1 to 32 lower-case
 * hex digits is hashed. If there is none, the labels are hashed in a way that ignores their order.
 */
static void make_id(const struct json_object *alert, char *id, size_t size)
{
	const char *fingerprint = string_member(alert, "fingerprint");
	size_t length = strspn(fingerprint, "0123456789abcdef");
	struct json_object_iter label;
	uint64_t hash = map_hash(fingerprint);

	if (length && length <= 32 && !fingerprint[length]) {
		snprintf(id, size, "alert-%s", fingerprint);
		return;
	}
	json_object_object_foreachC(json_member(alert, "labels", json_type_object), label)
		if (!*fingerprint && label.val)
			hash += map_hash(label.key) *
				(2 * map_hash(json_object_get_string(label.val)) + 1);
	snprintf(id, size, "alert-%016" PRIx64, hash);
}

static void format_alert_text(const struct json_object *alert, char *text, size_t size)
{
	const struct json_object *labels = json_member(alert, "labels", json_type_object);
	const struct json_object *annotations = json_member(alert, "annotations", json_type_object);
	const char *name = string_member(labels, "alertname"),
		   *summary = string_member(annotations, "summary");
	const char *lines[] = { string_member(labels, "instance"),
				*summary ? summary : string_member(annotations, "description") };

	snprintf(text, size, "%.200s", *name ? name : "Alert");
	for (int i = 0; i < COUNT(lines); i++)
		if (*lines[i])
			string_append(text, size, "\n%.400s", lines[i]);
}

/*
 * Removes the resolved alerts first, to make room for the firing ones. Returns the number of alerts
 * that were refused.
 */
static int apply_alerts(struct message_request *request, struct json_object *alerts)
{
	char id[48], text[1024];
	int refused = 0;

	request->id = id;
	for (int firing = 0; firing <= 1; firing++) {
		for (size_t i = 0; i < json_object_array_length(alerts); i++) {
			const struct json_object *alert = json_object_array_get_idx(alerts, i);

			if (is_firing(alert) != firing)
				continue;
			make_id(alert, id, sizeof(id));
			format_alert_text(alert, text, sizeof(text));
			int result;

			if (firing)
				result = request_show(request, text);
			else
				result = request_hide(request);
			if (result < 0)
				refused++;
		}
	}
	request->id = NULL;
	return refused;
}

void post_alerts(struct exchange *exchange)
{
	struct message_request request;

	if (exchange_read_query(exchange, &request, REQUEST_SHOW))
		return;
	if (request.content.priority == MESSAGE_UNSET)
		request.content.priority = PRIORITY_ALERT;
	struct json_object *body = exchange_parse_json(exchange),
			   *alerts = json_member(body, "alerts", json_type_array);

	if (body && !check_alerts(exchange, alerts)) {
		int refused = apply_alerts(&request, alerts);

		if (refused)
			respond_error(exchange, HTTP_TOO_MANY, "alerts",
				      "%d alerts are not shown: %s", refused, request.problem.text);
		else
			respond_ok(exchange);
	}
	json_object_put(body);
}
