#include "web/monitors/alertmanager.h"

#include "scene/messages/monitor.h"
#include "util/json.h"
#include "util/json_scan.h"
#include "web/monitors/monitor_text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MAX_LABEL 200
#define MAX_ANNOTATION 400

/* Owns the array and each alert's id and text. */
struct alert_list {
	struct monitor_alert *items;
	int count;
};

/* Returns "" if the member is missing or is not a string. */
static const char *string_member(const struct json_object *object, const char *name)
{
	const char *text = json_object_get_string(json_member(object, name, json_type_string));

	return text ? text : "";
}

/*
 * Makes the message id from the alert's fingerprint. A fingerprint that is not 1 to 32 lower-case
 * hex digits is hashed. If there is none, the labels are hashed in a way that ignores their order.
 */
static char *make_id(const struct json_object *alert, struct json_object *labels)
{
	const char *fingerprint = string_member(alert, "fingerprint");
	size_t length = strspn(fingerprint, "0123456789abcdef");
	struct json_object_iter label;
	uint64_t hash = map_hash(fingerprint);
	char id[48];

	json_object_object_foreachC(labels, label)
		if (!*fingerprint && label.val)
			hash += map_hash(label.key) *
				(2 * map_hash(json_object_get_string(label.val)) + 1);
	if (length && length <= 32 && !fingerprint[length])
		snprintf(id, sizeof(id), "alert-%s", fingerprint);
	else
		snprintf(id, sizeof(id), "alert-%016" PRIx64, hash);
	return alloc_string(id);
}

static char *make_text(const struct json_object *alert, const struct json_object *labels)
{
	static const char *const names[] = { "summary", "description", "message" };
	const struct json_object *annotations = json_member(alert, "annotations", json_type_object);
	char text[MAX_MONITOR_TEXT + 1] = "";

	if (!monitor_text_add_plain(text, json_object_object_get(labels, "alertname"), MAX_LABEL))
		string_append(text, sizeof(text), "Alert");
	monitor_text_add_plain(text, json_object_object_get(labels, "instance"), MAX_LABEL);
	for (int i = 0; i < COUNT(names); i++)
		if (monitor_text_add(text, json_object_object_get(annotations, names[i]),
				     MAX_ANNOTATION))
			break;
	return alloc_string(text);
}

static int add_alert(struct exchange *exchange, struct alert_list *list,
		     const struct json_object *alert)
{
	struct json_object *labels = json_member(alert, "labels", json_type_object);
	bool is_firing = !strcmp(string_member(alert, "status"), "firing");
	int severity = severity_parse(string_member(labels, "severity"));

	if (!is_firing && strcmp(string_member(alert, "status"), "resolved") != 0)
		return respond_error(exchange, HTTP_BADREQUEST, "status",
				     "alerts[%d].status must be firing or resolved", list->count);
	if (!labels)
		return respond_error(exchange, HTTP_BADREQUEST, "labels",
				     "alerts[%d].labels must be an object", list->count);
	if (list->count == MAX_ALERTS_IN_A_BODY)
		return respond_error(
			exchange, HTTP_ENTITYTOOLARGE, "alerts",
			"alerts has too many items (limit %d); set max_alerts in the receiver",
			MAX_ALERTS_IN_A_BODY);
	list->items[list->count++] =
		(struct monitor_alert){ make_id(alert, labels),
					is_firing ? make_text(alert, labels) : NULL,
					severity < 0 ? SEVERITY_ERROR : severity };
	return 0;
}

/* Parses the alert at the start of text, and returns its end. NULL after an error response. */
static char *read_alert(struct exchange *exchange, struct alert_list *list, char *text)
{
	struct problem problem;
	size_t memory;
	char *end = (char *)json_skip_value(text, &memory), after = *end;

	if (exchange_check_json_memory(exchange, memory))
		return NULL;
	*end = '\0';
	struct json_object *alert = json_parse_object(text, &problem);
	int result = -1;

	*end = after;
	if (alert)
		result = add_alert(exchange, list, alert);
	else
		respond_error(exchange, HTTP_BADREQUEST, "alerts", "alerts[%d] is %s", list->count,
			      problem.text);
	json_object_put(alert);
	return result ? NULL : end;
}

/*
 * Parses the alerts one at a time, because all together could take ten times the body's size. Each
 * is overwritten with blanks, which leaves a small document with the same offsets for errors.
 */
static int read_alerts(struct exchange *exchange, struct alert_list *list, char *array)
{
	char *at = array + 1 + strspn(array + 1, JSON_BLANKS);

	for (bool more = *at != ']'; more;) {
		if (!(at = read_alert(exchange, list, at)))
			return -1;
		at += strspn(at, JSON_BLANKS);
		more = *at == ',';
		if (more)
			at++;
	}
	if (*at == ']')
		memset(array + 1, ' ', (size_t)(at - array - 1));
	return 0;
}

static int apply(struct exchange *exchange, const struct request *request,
		 const struct alert_list *list, const struct json_object *body, bool has_alerts)
{
	struct json_object *truncated = json_member(body, "truncatedAlerts", json_type_int);
	const char *group = string_member(body, "groupKey");
	struct monitor_report report = {
		.alerts = list->items,
		.count = list->count,
		.group = *group ? map_hash(group) | 1 : 0,
		.truncated = clamp_int(json_object_get_int(truncated), 0, MAX_MISSING_ALERTS),
		.options = request->content,
		.row = request->row,
	};

	if (!has_alerts)
		return respond_error(exchange, HTTP_BADREQUEST, "alerts",
				     "alerts must be an array, as Alertmanager's webhook sends it");
	report.options.expires_at = request->expires_at;
	report.is_complete = truncated && !report.truncated;
	monitor_apply(&request->display->scene->messages, &report);
	return 0;
}

static char *find_alerts(const char *body)
{
	const char *array = json_find_member(body, "alerts");

	return array && *array == '[' ? (char *)array : NULL;
}

bool alertmanager_recognise(const char *body)
{
	const char *array = find_alerts(body);

	return array &&
	       (json_find_member(array + 1, "labels") || json_find_member(body, "groupKey"));
}

static int read_options(struct exchange *exchange, struct request *request)
{
	if (exchange_read_query(exchange, request, REQUEST_SHOW))
		return -1;
	if (request->content.gauge == GAUGE_IMAGE)
		return respond_error(exchange, HTTP_BADREQUEST, "image",
				     "image cannot go with alerts");
	return request_check_options(request) ? respond_request_error(exchange, request) : 0;
}

void alertmanager_handle(struct exchange *exchange, char *body)
{
	struct request request;

	if (read_options(exchange, &request))
		return;
	/* The pages of the array that a small body does not reach are never touched. */
	struct alert_list list = { must(malloc(MAX_ALERTS_IN_A_BODY * sizeof(*list.items))) };
	struct json_object *rest = NULL;
	char *array = find_alerts(body);

	if (!array || !read_alerts(exchange, &list, array))
		rest = exchange_parse_json_text(exchange, body);
	if (rest && !apply(exchange, &request, &list, rest, array))
		respond_ok(exchange);
	json_object_put(rest);
	for (int i = 0; i < list.count; i++) {
		free((char *)list.items[i].id);
		free((char *)list.items[i].text);
	}
	free(list.items);
}

void post_alerts(struct exchange *exchange)
{
	char *body = exchange_body_text(exchange);

	if (body)
		alertmanager_handle(exchange, body);
	free(body);
}
