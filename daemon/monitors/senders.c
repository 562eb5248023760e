#include "monitors/senders.h"

#include "util/map.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define MAX_TITLE 200
#define MAX_PLAIN_ID 80
#define MAX_PLAIN_SENDER 32
#define LIST(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* A status that a sender gives as a number. */
struct status_code {
	const char *code, *word;
	const char *label; /* a line for under the title, where the text does not say it */
};

/* 3 is maintenance. */
static const struct status_code kuma_codes[] = {
	{ "0", "down", "Down" }, { "1", "up" }, { "2", "pending", "Pending" }, { "3", "up" }, { 0 },
};

/*
 * The first row applies whose `needs` are all in the body. Fields are JSON pointers, and of each
 * list the first counts that has a value.
 */
static const struct sender {
	const char *const *needs;
	const char *id_prefix, *id;
	const char *const *status;
	const struct status_code *codes;
	const char *const *title, *const *text;
} senders[] = {
	/* Uptime Kuma. Its test message and its certificate warnings have only `msg`. */
	{ LIST("/monitor/id", "/heartbeat/status"), "kuma", "/monitor/id",
	  LIST("/heartbeat/status"), kuma_codes, LIST("/monitor/name"),
	  LIST("/heartbeat/msg", "/msg") },
	/* Apprise, Gotify, ntfy, Home Assistant, Slack's and Discord's forms, and templates. */
	{ LIST(NULL), "notify", "/id", LIST("/status", "/state", "/type", "/severity"), NULL,
	  LIST("/title", "/subject"),
	  LIST("/message", "/msg", "/text", "/body", "/content", "/attachments/0/fallback",
	       "/attachments/0/text") },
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

	return json_pointer_get(body, path, &value) ? NULL : value;
}

/* Returns the string or number at this path, or "". */
static const char *word_at(struct json_object *body, const char *path)
{
	struct json_object *value = value_at(body, path);

	return json_is_text(value) ? json_object_get_string(value) : "";
}

static const struct sender *find_sender(struct json_object *body)
{
	for (const struct sender *sender = senders;; sender++) {
		const char *const *path = sender->needs;

		while (*path && json_is_text(value_at(body, *path)))
			path++;
		if (!*path)
			return sender;
	}
}

static struct status_code translate(const struct sender *sender, const char *word)
{
	for (const struct status_code *row = sender->codes; row && row->code; row++)
		if (!strcmp(row->code, word))
			return *row;
	return (struct status_code){ word, word };
}

static bool is_unknown_word(const char *word)
{
	return *word && severity_look_up(word).verdict == VERDICT_UNKNOWN;
}

/* The first word counts that says firing or over, and failing that a mild one. */
static struct meaning read_status(const struct sender *sender, struct json_object *body)
{
	struct meaning status = { VERDICT_UNKNOWN, SEVERITY_NOT_GIVEN };

	for (const char *const *path = sender->status; *path; path++) {
		struct meaning meaning =
			severity_look_up(translate(sender, word_at(body, *path)).word);

		if (meaning.verdict != VERDICT_UNKNOWN && status.verdict != VERDICT_FIRING &&
		    status.verdict != VERDICT_OVER)
			status = meaning;
	}
	/* Rule 7 of docs/turns.md: a status that we don't know ends nothing. */
	if (status.verdict == VERDICT_MILD &&
	    (is_unknown_word(word_at(body, "/status")) || is_unknown_word(word_at(body, "/state"))))
		status.verdict = VERDICT_UNKNOWN;
	if (status.verdict != VERDICT_OVER)
		status.severity =
			severity_or(severity_look_up(word_at(body, "/severity")), status.severity);
	return status;
}

/* A name that is not a short word of ASCII is hashed. */
static void add_to_id(char id[MAX_MESSAGE_ID + 1], const char *name, size_t max_length)
{
	size_t length = 0;

	while (name[length] > ' ' && name[length] <= '~')
		length++;
	if (name[length] || length > max_length)
		string_append(id, MAX_MESSAGE_ID + 1, "-%016" PRIx64, map_hash(name));
	else if (length)
		string_append(id, MAX_MESSAGE_ID + 1, "-%s", name);
}

static void add_first(struct monitor_text *text, struct json_object *body, const char *const *paths,
		      size_t max)
{
	while (*paths && !monitor_text_add(text, value_at(body, *paths), max))
		paths++;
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

static void make_text(const struct sender *sender, struct json_object *body,
		      struct monitor_text *text)
{
	const char *label = translate(sender, word_at(body, sender->status[0])).label;
	struct monitor_text details = { 0 };

	add_first(text, body, sender->title, MAX_TITLE);
	add_first(&details, body, sender->text, MAX_MONITOR_TEXT);
	for (const struct nested_text *nested = nested_texts;
	     nested < nested_texts + COUNT(nested_texts); nested++)
		if (!nested->is_alternative || !*details.bytes)
			add_nested(&details, value_at(body, nested->path), nested->members);

	size_t length = strlen(text->bytes);
	char labelled[2 * sizeof(details.bytes)];

	/* Some senders repeat the title as the first line. */
	if (!label && !strncmp(details.bytes, text->bytes, length) &&
	    strchr("\n", details.bytes[length]))
		*text->bytes = '\0';
	snprintf(labelled, sizeof(labelled), "%s%s%s", label ? label : "",
		 label && *details.bytes ? ": " : "", details.bytes);
	monitor_text_add_lines(text, labelled);
}

void sender_read(struct json_object *body, const char *sender_name,
		 struct notification *notification)
{
	const struct sender *sender = find_sender(body);
	const char *name = word_at(body, sender->id);

	*notification = (struct notification){ .status = read_status(sender, body) };
	make_text(sender, body, &notification->text);
	if (!*name)
		return;
	string_append(notification->id, sizeof(notification->id), "%s", sender->id_prefix);
	add_to_id(notification->id, sender_name, MAX_PLAIN_SENDER);
	add_to_id(notification->id, name, MAX_PLAIN_ID);
	/* An alert with no text would cover everything and say nothing. */
	if (!*notification->text.bytes && notification->status.verdict == VERDICT_FIRING)
		monitor_text_add_plain(&notification->text, value_at(body, sender->id), MAX_TITLE);
}
