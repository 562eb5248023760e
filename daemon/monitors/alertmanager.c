/* Reads the webhook of Alertmanager and of Grafana. */
#include "monitors/alert_text.h"
#include "monitors/webhook.h"
#include "proto/json_scan.h"
#include "scene/incidents/notices.h"
#include "scene/incidents/problems.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Owns the array, each alert's id and text, and the test's. */
struct alert_list {
	struct request *request;
	struct reported_problem *items;
	int count, read_count; /* the latter includes a test */
	struct reported_problem test;
};

static void free_item(const struct reported_problem *item)
{
	free((char *)item->id);
	free(item->text);
}

/*
 * Makes the message id from the alert's fingerprint. A fingerprint that is not 1 to 32 lower-case
 * hex digits is hashed. If there is none, the labels are hashed in a way that ignores their order.
 */
static char *make_id(const struct json_object *alert, struct json_object *labels)
{
	const char *fingerprint = json_string(alert, "fingerprint");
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

/* Grafana's Test button sends an alert that fires, and is never resolved. */
static bool is_a_test(const struct json_object *labels)
{
	return !strcmp(json_string(labels, "alertname"), "TestAlert") &&
	       !strcmp(json_string(labels, "instance"), "Grafana");
}

static enum severity severity_of(const struct request *request, const struct json_object *labels)
{
	struct meaning meaning = severity_look_up(json_string(labels, "severity"));

	if (meaning.verdict == VERDICT_OVER)
		return SEVERITY_INFO;
	return severity_or(meaning, severity_or(request->severity, SEVERITY_ERROR));
}

static int add_alert(struct alert_list *list, const struct json_object *alert)
{
	struct json_object *labels = json_member(alert, "labels", json_type_object);
	enum verdict verdict = severity_look_up(json_string(alert, "status")).verdict;
	const char *start = json_string(alert, "startsAt");
	struct request *request = list->request;

	if (verdict != VERDICT_FIRING && verdict != VERDICT_OVER)
		return request_fail(request, "status",
				    "alerts[%d].status must be firing or resolved",
				    list->read_count);
	if (!labels)
		return request_fail(request, "labels", "alerts[%d].labels must be an object",
				    list->read_count);
	if (list->read_count++ == MAX_ALERTS_IN_A_BODY) {
		request->is_too_large = true;
		return request_fail(
			request, "alerts",
			"alerts has too many items (limit %d); set max_alerts in the receiver",
			MAX_ALERTS_IN_A_BODY);
	}
	struct reported_problem item = { make_id(alert, labels), NULL, severity_of(request, labels),
					 *start ? map_hash(start) : 0 };

	if (verdict == VERDICT_FIRING)
		item.text = alert_text(labels, json_member(alert, "annotations", json_type_object));
	if (item.text && is_a_test(labels)) {
		free_item(&list->test);
		list->test = item;
	} else {
		list->items[list->count++] = item;
	}
	return 0;
}

/* Parses the alert at the start of text, and returns its end. NULL on failure. */
static char *read_alert(struct alert_list *list, char *text)
{
	struct failure failure;
	size_t memory;
	char *end = (char *)json_skip_value(text, &memory), after = *end;

	if (request_check_json_memory(list->request, memory))
		return NULL;
	*end = '\0';
	struct json_object *alert = json_parse_object(text, &failure);

	*end = after;
	int result = alert ? add_alert(list, alert)
			   : request_fail(list->request, "alerts", "alerts[%d] is %s",
					  list->read_count, failure.text);

	json_object_put(alert);
	return result ? NULL : end;
}

/*
 * Parses the alerts one at a time, because all together could take ten times the body's size. Each
 * is overwritten with blanks, which leaves a small document with the same offsets for errors.
 */
static int read_alerts(struct alert_list *list, char *array)
{
	char *at = array + 1 + strspn(array + 1, JSON_BLANKS);

	for (bool more = *at != ']'; more;) {
		if (!(at = read_alert(list, at)))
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

/*
 * Every Alertmanager that does not group sends the same groupKey, so that cannot tell them apart.
 */
static uint64_t sender_of(const struct json_object *body)
{
	const char *url = json_string(body, "externalURL"),
		   *receiver = json_string(body, "receiver");

	return hash_bytes(hash_bytes(HASH_START, url, strlen(url) + 1), receiver,
			  strlen(receiver)) |
	       1;
}

static void apply(const struct alert_list *list, const struct json_object *body)
{
	const struct request *request = list->request;
	struct incidents *incidents = &request->display->scene->incidents;
	struct json_object *truncated = json_member(body, "truncatedAlerts", json_type_int);
	/* Then nothing in the group is firing, not even what was truncated. */
	bool is_over = severity_look_up(json_string(body, "status")).verdict == VERDICT_OVER;
	const char *group = json_string(body, "groupKey");
	struct problem_report report = {
		.problems = list->items,
		.count = list->count,
		.sender = sender_of(body),
		.group = *group ? map_hash(group) | 1 : 0,
		.truncated =
			is_over ? 0 : clamp_int(json_object_get_int(truncated), 0, MAX_TALLY_COUNT),
		.options = request->content,
		.row = request->row,
		.expires_at = request->expires_at,
	};

	report.is_complete = is_over || (truncated && !report.truncated);
	if (list->test.id)
		notice_put(incidents, list->test.id, list->test.text,
			   (struct incident_report){
				   .severity = SEVERITY_INFO,
				   .priority = request->content.priority,
				   .claim = { report.sender, .expires_at = NEVER } });
	/* A test says nothing about the real alerts, even if it has their groupKey. */
	if (list->count || !list->test.id)
		problems_apply(incidents, &report);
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

static int read_options(struct request *request, struct json_object *query)
{
	struct json_object_iter option;

	json_object_object_foreachC(query, option)
		if (request_set_option(request, option.key, json_object_get_string(option.val)))
			return -1;
	if (request->content.gauge == GAUGE_IMAGE)
		return request_fail(request, "image", "image cannot go with alerts");
	return request_check_options(request);
}

int alertmanager_apply(struct request *request, const struct webhook *webhook, char *body)
{
	if (read_options(request, webhook->query))
		return -1;
	/* The pages of the array that a small body does not reach are never touched. */
	struct alert_list list = { request,
				   must(malloc(MAX_ALERTS_IN_A_BODY * sizeof(*list.items))) };
	struct json_object *rest = NULL;
	char *array = find_alerts(body);

	if (!array || !read_alerts(&list, array))
		rest = request_parse_json(request, body);
	if (rest && array)
		apply(&list, rest);
	else if (rest)
		request_fail(request, "alerts",
			     "alerts must be an array, as Alertmanager's webhook sends it");
	int result = rest && array ? 0 : -1;

	json_object_put(rest);
	for (int i = 0; i < list.count; i++)
		free_item(&list.items[i]);
	free_item(&list.test);
	free(list.items);
	return result;
}
