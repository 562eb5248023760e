#include "monitors/senders.h"

#include "proto/encoding.h"
#include "proto/json_member.h"
#include "util/map.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_TITLE 200
#define MAX_PLAIN_ID 80
#define MAX_PLAIN_NAME 32
#define MAX_WHOLE_NUMBER 1e15
#define DIGITS_SIZE 24
#define LIST(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* A status that a sender gives as a number, or in a word of its own. */
struct status_code {
	const char *code, *word;
	const char *label; /* a line for under the title, where the text does not say it */
};

/* 3 is maintenance. */
static const struct status_code kuma_codes[] = {
	{ "0", "down", "Down" }, { "1", "up" }, { "2", "pending", "Pending" }, { "3", "up" }, { 0 },
};

static const struct status_code sonarr_codes[] = {
	{ "Health", "problem" },
	{ "HealthRestored", "ok" },
	{ 0 },
};

/* Fields are JSON pointers. Of a title, a text or a severity, the first counts that has a value. */
struct sender {
	const char *const *needs;
	const char *id_prefix;
	const char *const *id; /* all of these make it up */
	const char *const *status, *const *severity;
	const struct status_code *codes; /* the first status must be one of them, if is_by_code */
	const char *const *title, *const *text;
	const char *label; /* goes before the text */
	bool is_by_code;
	bool has_tags;	     /* strings whose names do not start with _ are part of the id */
	bool is_last_resort; /* it does not apply to a body with a common id or text */
};

static const char *const common_statuses[] = { "/status",   "/state", "/type",
					       "/severity", "/level", NULL };
static const char *const common_severities[] = { "/severity", "/level", NULL };

/* Apprise, Gotify, ntfy, Home Assistant, Slack's and Discord's forms, templates, and the query. */
static const struct sender common = {
	.id_prefix = "notify",
	.id = LIST("/id"),
	.status = common_statuses,
	.severity = common_severities,
	.title = LIST("/title", "/subject"),
	.text = LIST("/message", "/msg", "/text", "/body", "/content", "/attachments/0/fallback",
		     "/attachments/0/text"),
};

/* The first row applies whose `needs` are all in the body. */
static const struct sender senders[] = {
	/* Uptime Kuma. Its test message and its certificate warnings have only `msg`. */
	{ .needs = LIST("/monitor/id", "/heartbeat/status"),
	  .id_prefix = "kuma",
	  .id = LIST("/monitor/id"),
	  .status = LIST("/heartbeat/status"),
	  .codes = kuma_codes,
	  .title = LIST("/monitor/name"),
	  .text = LIST("/heartbeat/msg", "/msg") },
	/* InfluxDB 2. One check reports on each series, and only the tags tell them apart. */
	{ .needs = LIST("/_check_name", "/_level"),
	  .id_prefix = "influx",
	  .id = LIST("/_check_id"),
	  .has_tags = true,
	  .status = LIST("/_level"),
	  .title = LIST("/_check_name"),
	  .text = LIST("/_message") },
	/*
	 * A health check of Sonarr, Radarr and their kin. Its end repeats its level and its text.
	 */
	{ .needs = LIST("/eventType", "/type"),
	  .id_prefix = "health",
	  .id = LIST("/instanceName", "/type"),
	  .status = LIST("/eventType"),
	  .severity = LIST("/level"),
	  .codes = sonarr_codes,
	  .is_by_code = true,
	  .title = LIST("/instanceName"),
	  .text = LIST("/message") },
	/* Their other events. */
	{ .needs = LIST("/eventType"),
	  .is_last_resort = true,
	  .status = common_statuses,
	  .severity = common_severities,
	  .title = LIST("/instanceName"),
	  .label = "/eventType",
	  .text = LIST("/series/title", "/movie/title", "/artist/name", "/author/name",
		       "/release/releaseTitle") },
};

/*
 * Text that chat tools nest in objects: where it starts, and the members that hold or lead to it.
 */
static const struct nested_text {
	const char *path;
	const char *const *members;
	bool is_alternative; /* it is read only if the body has no plain text */
} nested_texts[] = {
	{ "/blocks", LIST("text", "fields", "elements"), true },
	{ "/attachments", LIST("title", "blocks", "text", "fields", "elements", "value"), true },
	{ "/embeds", LIST("title", "description", "fields", "name", "value"), false },
};

/* Returns the value at this path, or NULL. */
static struct json_object *value_at(struct json_object *body, const char *path)
{
	struct json_object *value;

	json_member_find(body, path, &value);
	return value;
}

/* Returns the string or number at this path, or "". */
static const char *word_at(struct json_object *body, const char *path)
{
	struct json_object *value = value_at(body, path);

	return json_is_text(value) ? json_object_get_string(value) : "";
}

/* Returns the first of these that is not empty, or "". paths may be NULL. */
static const char *first_word(struct json_object *body, const char *const *paths)
{
	for (; paths && *paths; paths++)
		if (*word_at(body, *paths))
			return word_at(body, *paths);
	return "";
}

bool sender_has_text(struct json_object *fields)
{
	return *first_word(fields, common.title) || *first_word(fields, common.text);
}

/* Like word_at(), but 7.0 is 7: some writers of JSON give every number a fractional part. */
static const char *name_at(struct json_object *body, const char *path, char digits[DIGITS_SIZE])
{
	struct json_object *value = value_at(body, path);
	double number =
		json_object_is_type(value, json_type_double) ? json_object_get_double(value) : NAN;

	if (!(fabs(number) < MAX_WHOLE_NUMBER) || number != (double)(int64_t)number)
		return word_at(body, path);
	snprintf(digits, DIGITS_SIZE, "%" PRId64, (int64_t)number);
	return digits;
}

/* Returns the row for the body's first status, or NULL. */
static const struct status_code *find_code(const struct sender *sender, struct json_object *body)
{
	char digits[DIGITS_SIZE];
	const char *code = name_at(body, sender->status[0], digits);
	size_t length = encoding_trim(&code);

	for (const struct status_code *row = sender->codes; row && row->code; row++)
		if (!strncasecmp(row->code, code, length) && !row->code[length])
			return row;
	return NULL;
}

static bool applies(const struct sender *sender, struct json_object *body)
{
	for (const char *const *path = sender->needs; *path; path++)
		if (!json_is_text(value_at(body, *path)))
			return false;
	if (sender->is_last_resort)
		return !*first_word(body, common.id) && !sender_has_text(body);
	return !sender->is_by_code || find_code(sender, body);
}

static const struct sender *find_sender(struct json_object *body)
{
	for (int i = 0; i < COUNT(senders); i++)
		if (applies(&senders[i], body))
			return &senders[i];
	return &common;
}

/* What is being read. */
struct notification_source {
	const struct sender *sender;
	struct json_object *query, *body;
};

/* Like word_at(), for a field that the query may replace. */
static const char *field_at(const struct notification_source *source, const char *path)
{
	return word_at(value_at(source->query, path) ? source->query : source->body, path);
}

static bool is_unknown_word(const char *word)
{
	return *word && severity_look_up(word).verdict == VERDICT_UNKNOWN;
}

static bool is_decided(struct meaning status)
{
	return status.verdict == VERDICT_FIRING || status.verdict == VERDICT_OVER;
}

/* The first word counts that says firing or over, and failing that a mild one. */
static struct meaning read_verdict(const struct notification_source *source)
{
	const struct status_code *code = find_code(source->sender, source->body);
	struct meaning status = severity_look_up(word_at(source->query, "/status"));

	if (code && status.verdict == VERDICT_UNKNOWN)
		return severity_look_up(code->word);
	for (const char *const *path = source->sender->status; *path; path++) {
		struct meaning meaning = severity_look_up(field_at(source, *path));

		if (meaning.verdict != VERDICT_UNKNOWN && !is_decided(status))
			status = meaning;
	}
	return status;
}

static struct meaning read_status(const struct notification_source *source)
{
	struct meaning status = read_verdict(source);
	const char *severity = first_word(source->query, common.severity);

	/* Rule 7 of docs/turns.md: a status that we don't know ends nothing. */
	if (status.verdict == VERDICT_MILD && (is_unknown_word(field_at(source, "/status")) ||
					       is_unknown_word(field_at(source, "/state"))))
		status.verdict = VERDICT_UNKNOWN;
	if (!*severity)
		severity = first_word(source->body, source->sender->severity);
	if (status.verdict != VERDICT_OVER)
		status.severity = severity_or(severity_look_up(severity), status.severity);
	return status;
}

/*
 * Blanks round the name do not count, and a name that is not a short word of ASCII is hashed.
 * Returns false if it is empty.
 */
static bool add_to_id(char id[MAX_MESSAGE_ID + 1], const char *text, size_t max_length)
{
	size_t size = encoding_trim(&text), length = 0;
	char *name = must(strndup(text, size));

	while (name[length] > ' ' && name[length] <= '~')
		length++;
	if (name[length] || length > max_length)
		string_append(id, MAX_MESSAGE_ID + 1, "-%016" PRIx64, map_hash(name));
	else if (length)
		string_append(id, MAX_MESSAGE_ID + 1, "-%s", name);
	free(name);
	return size;
}

/* The hash ignores their order. */
static void add_tags_to_id(char id[MAX_MESSAGE_ID + 1], struct json_object *body)
{
	struct json_object_iter tag;
	uint64_t hash = 0;

	json_object_object_foreachC(body, tag)
		if (*tag.key != '_' && json_object_is_type(tag.val, json_type_string))
			hash += map_hash(tag.key) *
				(2 * map_hash(json_object_get_string(tag.val)) + 1);
	if (hash)
		string_append(id, MAX_MESSAGE_ID + 1, "-%016" PRIx64, hash);
}

/* Leaves id empty if no problem is named. Returns the last member that went into it, or NULL. */
static struct json_object *make_id(const struct notification_source *source,
				   char id[MAX_MESSAGE_ID + 1])
{
	bool is_in_query = value_at(source->query, "/id");
	const struct sender *sender = is_in_query ? &common : source->sender;
	struct json_object *fields = is_in_query ? source->query : source->body, *name = NULL;
	char digits[DIGITS_SIZE];

	if (!sender->id)
		return NULL;
	snprintf(id, MAX_MESSAGE_ID + 1, "%s", sender->id_prefix);
	add_to_id(id, word_at(source->query, "/sender"), MAX_PLAIN_NAME);
	for (const char *const *path = sender->id; *path; path++)
		if (add_to_id(id, name_at(fields, *path, digits),
			      sender->id[1] || sender->has_tags ? MAX_PLAIN_NAME : MAX_PLAIN_ID))
			name = value_at(fields, *path);
	if (sender->has_tags)
		add_tags_to_id(id, fields);
	if (!name)
		*id = '\0';
	return name;
}

/* A field that is in the query, even with no value, hides the body's field of that name. */
static void add_first(struct monitor_text *text, const struct notification_source *source,
		      const char *const *query_paths, const char *const *body_paths, size_t max)
{
	for (; *query_paths; query_paths++)
		if (monitor_text_add(text, value_at(source->query, *query_paths), max))
			return;
	for (; *body_paths; body_paths++)
		if (!value_at(source->query, *body_paths) &&
		    monitor_text_add(text, value_at(source->body, *body_paths), max))
			return;
}

/* json-c has limited the depth. */
static void add_nested(struct monitor_text *text, struct json_object *value,
		       const char *const *members)
{
	if (json_object_is_type(value, json_type_array)) {
		for (size_t i = 0; i < json_object_array_length(value); i++)
			add_nested(text, json_object_array_get_idx(value, i), members);
	} else if (!json_object_is_type(value, json_type_object)) {
		monitor_text_add(text, value, MAX_MONITOR_TEXT);
	} else if (strcmp(json_string(value, "type"), "actions") != 0) {
		for (const char *const *member = members; *member; member++)
			add_nested(text, json_object_object_get(value, *member), members);
	}
}

static void make_text(const struct notification_source *source, struct monitor_text *text)
{
	const struct sender *sender = source->sender;
	const struct status_code *code = find_code(sender, source->body);
	struct monitor_text label = { 0 }, details = { 0 };
	char labelled[sizeof(label.bytes) + sizeof(details.bytes) + 1];

	add_first(text, source, common.title, sender->title, MAX_TITLE);
	add_first(&details, source, common.text, sender->text, MAX_MONITOR_TEXT);
	for (const struct nested_text *nested = nested_texts;
	     nested < nested_texts + COUNT(nested_texts); nested++)
		if (!nested->is_alternative || !*details.bytes)
			add_nested(&details, value_at(source->body, nested->path), nested->members);
	if (code && code->label)
		monitor_text_add_lines(&label, code->label);
	else if (sender->label && !sender_has_text(source->query))
		monitor_text_add_plain(&label, value_at(source->body, sender->label), MAX_TITLE);
	monitor_text_drop_links(&details);
	snprintf(labelled, sizeof(labelled), "%s%s%s", label.bytes,
		 *label.bytes && *details.bytes ? ": " : "", details.bytes);
	monitor_text_add_under_title(text, labelled);
}

void sender_read(struct json_object *query, struct json_object *body,
		 struct notification *notification)
{
	struct notification_source source = { find_sender(body), query, body };

	*notification = (struct notification){ .status = read_status(&source) };
	make_text(&source, &notification->text);
	struct json_object *name = make_id(&source, notification->id);

	/* An alert with no text would cover everything and say nothing. */
	if (!*notification->text.bytes && notification->status.verdict == VERDICT_FIRING)
		monitor_text_add_plain(&notification->text, name, MAX_TITLE);
}
