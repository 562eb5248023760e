/* Reads a notification from any tool: plain text, a form or JSON. */
#include "monitors/body.h"
#include "monitors/pointers.h"
#include "monitors/recovery.h"
#include "monitors/senders.h"
#include "proto/encoding.h"
#include "proto/number.h"
#include "scene/incidents/notices.h"
#include "scene/incidents/problems.h"
#include "util/log.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MIN_GOTIFY_ALERT 8
#define NTFY_HIGH 4
#define NTFY_MAX 5
#define OPTION_SIZE 128

/* These senders are told apart by their ids, so all have this one key for their claims. */
#define NOTIFY_SENDER 2

/* The three places that a field may come from. */
struct sources {
	const struct webhook *webhook;
	struct json_object *query; /* with its pointers replaced */
	struct json_object *body;
};

/* Returns "" if the field is neither a string nor a number. */
static const char *text_of(struct json_object *field)
{
	return json_is_text(field) ? json_object_get_string(field) : "";
}

/* Copies a field from the query or else the body, without blanks round it. Returns value. */
static const char *read_option(const struct sources *sources, const char *name,
			       char value[OPTION_SIZE])
{
	struct json_object *field = json_object_object_get(sources->query, name);

	if (!field)
		field = json_object_object_get(sources->body, name);
	const char *text = text_of(field);
	size_t length = encoding_trim(&text);

	snprintf(value, OPTION_SIZE, "%.*s", (int)length, text);
	return value;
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
static int read_priority(struct request *request, const struct sources *sources,
			 enum severity *severity)
{
	const struct webhook *webhook = sources->webhook;
	const char *typed = json_string(webhook->query, "priority");
	char value[OPTION_SIZE];
	const char *word = read_option(sources, "priority", value);
	bool is_header = !*word && webhook->priority;
	bool is_ntfys = is_header || json_object_object_get(sources->body, "topic") ||
			(*json_string(sources->query, "priority") && !webhook->is_gotifys);
	double number;

	if (is_header)
		word = webhook->priority;
	*severity = severity_look_up(word).severity;
	if (number_parse_real(word, -1e9, 1e9, &number)) {
		*severity = severity_of_number(number, is_ntfys);
	} else if (*word && !request_set_option(request, "priority", word)) {
		*severity = request->content.priority >= PRIORITY_ALERT ? SEVERITY_CRITICAL
									: SEVERITY_INFO;
		return 0;
	} else if (*severity == SEVERITY_NOT_GIVEN && *value && *typed && !pointers_in(typed) &&
		   strcasecmp(word, "default") != 0) {
		return -1;
	}
	if (*severity == SEVERITY_NOT_GIVEN)
		*severity = SEVERITY_INFO;
	request->content.priority =
		severity_is_alarming(*severity) ? PRIORITY_ALERT : MESSAGE_UNSET;
	return 0;
}

static int read_options(struct request *request, const struct sources *sources)
{
	static const char *const names[] = { "ttl", "display" };

	for (int i = 0; i < COUNT(names); i++) {
		char value[OPTION_SIZE];

		if (*read_option(sources, names[i], value) &&
		    request_set_option(request, names[i], value))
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

/* Tells apart the senders of notices that have no id. Each connection has another port. */
static uint64_t hash_peer(const struct sources *sources)
{
	const char *peer = sources->webhook->peer ? sources->webhook->peer : "";
	const char *port = strrchr(peer, ':');
	char name[OPTION_SIZE];

	read_option(&(struct sources){ .query = sources->query }, "sender", name);
	return hash_bytes(map_hash(name), peer, port ? (size_t)(port - peer) : strlen(peer)) | 1;
}

/* A recovery outdates its failure, and a new failure outdates the last recovery. */
static bool outdates(const void *context, const char *old_text, enum severity old_severity)
{
	const struct notification *notification = context;
	enum verdict verdict = notification->status.verdict;
	const char *text = notification->text.bytes;

	if (!strcmp(text, old_text))
		return false;
	return (verdict != VERDICT_FIRING &&
		recovery_matches(text, verdict == VERDICT_OVER, old_text)) ||
	       (verdict != VERDICT_OVER && !severity_is_alarming(old_severity) &&
		recovery_matches(old_text, false, text));
}

/*
 * A mild notice takes the place of a problem with its id. Any other only replaces that one's text.
 */
static void put_notice(const struct request *request, struct notification *notification,
		       enum severity severity, uint64_t peer)
{
	struct incidents *incidents = &request->display->scene->incidents;
	char *id = notification->id, *text = notification->text.bytes;
	struct claim claim = { NOTIFY_SENDER, .expires_at = request->expires_at };

	if (notification->status.verdict == VERDICT_UNKNOWN &&
	    problem_set_text(incidents, id, text))
		return;
	if (!*id) {
		snprintf(id, sizeof(notification->id), "notice-%016" PRIx64, map_hash(text));
		claim.group = peer;
		notices_withdraw(incidents, &claim, outdates, notification);
	}
	notice_put(incidents, id, text,
		   (struct incident_report){ .severity = severity,
					     .priority = request->content.priority,
					     .claim = claim });
}

/* The cure comes first, because the log has only the start of an error. */
static int refuse_without_text(struct request *request, const struct sources *sources,
			       const char *missing)
{
	char members[POINTER_LIST_SIZE];

	pointers_list(sources->body, members);
	if (!*members)
		return request_fail(
			request, "message",
			"body has no text; send plain text, or one of the fields " TEXT_FIELDS
			". " FILE_CURE);
	return request_fail(
		request, "message",
		"body has no text%s%s; name the member that has it in the query, as in "
		"?title=%.*s. The members are %s. Without that, the fields that are read "
		"are " TEXT_FIELDS ". Plain text goes with Content-Type: text/plain",
		*missing ? " at " : "", missing, (int)strcspn(members, "}") + 1, members, members);
}

/* ntfy's headers stand in for fields that the body lacks. */
static void add_headers(const struct sources *sources)
{
	const struct webhook *webhook = sources->webhook;
	bool has_text = sender_has_text(sources->body) || sender_has_text(webhook->query);
	const char *const headers[][2] = {
		{ "title", webhook->title },
		{ "message", webhook->message },
		{ "message", has_text || webhook->title ? NULL : webhook->filename },
	};

	for (int i = 0; i < COUNT(headers); i++)
		if (headers[i][1] && json_object_is_type(sources->body, json_type_object) &&
		    !*text_of(json_object_object_get(sources->body, headers[i][0])))
			json_put_string(sources->body, headers[i][0], headers[i][1]);
}

static int notify(struct request *request, const struct sources *sources, const char *missing)
{
	struct notification notification;
	enum severity implied;

	if (read_options(request, sources) || read_priority(request, sources, &implied))
		return -1;
	sender_read(sources->query, sources->body, &notification);
	enum verdict verdict = notification.status.verdict;
	enum severity severity = severity_or(
		notification.status, verdict == VERDICT_FIRING ? SEVERITY_CRITICAL : implied);
	bool has_text = *notification.text.bytes;
	bool is_over = verdict == VERDICT_OVER || (verdict == VERDICT_MILD && !has_text);

	if (*notification.id && (is_over || verdict == VERDICT_FIRING))
		put_problem(request, &notification, severity, is_over);
	else if (has_text)
		put_notice(request, &notification, severity, hash_peer(sources));
	else
		return refuse_without_text(request, sources, missing);
	if (*missing)
		log_peer(TOPIC_BAD_REQUEST, REPORT_WARNING,
			 "a notification has no text at %s, so that parameter of its query was "
			 "ignored",
			 missing);
	return 0;
}

int notification_apply(struct request *request, const struct webhook *webhook, char *body)
{
	char missing[POINTER_SIZE];

	if (pointers_count_parameters(webhook->query) > MAX_PARAMETERS_WITH_POINTERS)
		return request_fail(
			request, "query",
			"query has too many parameters with a {POINTER} (limit %d); leave "
			"out those that are not read",
			MAX_PARAMETERS_WITH_POINTERS);
	struct sources sources = { webhook, .body = body_read_fields(request, webhook, body) };

	if (!sources.body)
		return -1;
	add_headers(&sources);
	sources.query = pointers_expand(webhook->query, sources.body, missing);
	int result = notify(request, &sources, missing);

	json_object_put(sources.query);
	json_object_put(sources.body);
	return result;
}
