#include "web/monitors/senders.h"

#include "web/monitors/monitor_text.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define MAX_TITLE 200
#define MAX_PLAIN_ID 80
#define PATHS(...) ((const char *const[]){ __VA_ARGS__, NULL })

struct status_word {
	const char *word;
	enum problem_state state;
	const char *label; /* a line for under the title, where the text does not say it */
};

static const struct status_word usual_words[] = {
	{ "down", STATE_FIRING },	{ "firing", STATE_FIRING },
	{ "triggered", STATE_FIRING },	{ "alert", STATE_FIRING },
	{ "alerting", STATE_FIRING },	{ "problem", STATE_FIRING },
	{ "critical", STATE_FIRING },	{ "error", STATE_FIRING },
	{ "warning", STATE_FIRING },	{ "failure", STATE_FIRING },
	{ "failed", STATE_FIRING },	{ "fail", STATE_FIRING },
	{ "up", STATE_RESOLVED },	{ "resolved", STATE_RESOLVED },
	{ "ok", STATE_RESOLVED },	{ "recovered", STATE_RESOLVED },
	{ "recovery", STATE_RESOLVED }, { "success", STATE_RESOLVED },
	{ "clear", STATE_RESOLVED },	{ "cleared", STATE_RESOLVED },
	{ "normal", STATE_RESOLVED },	{ 0 },
};

/* 3 is maintenance. */
static const struct status_word kuma_words[] = {
	{ "0", STATE_FIRING, "Down" },
	{ "1", STATE_RESOLVED },
	{ "2", STATE_NOT_GIVEN, "Pending" },
	{ "3", STATE_RESOLVED },
	{ 0 },
};

/*
 * The first row applies whose `needs` are all in the body. Fields are JSON pointers, and of each
 * list the first counts that has a value.
 */
static const struct sender {
	const char *const *needs;
	const char *id_prefix, *id;
	const char *const *status;
	const struct status_word *words;
	const char *const *title, *const *text;
} senders[] = {
	/* Uptime Kuma. Its test message and its certificate warnings have only `msg`. */
	{ PATHS("/monitor/id", "/heartbeat/status"), "kuma", "/monitor/id",
	  PATHS("/heartbeat/status"), kuma_words, PATHS("/monitor/name"),
	  PATHS("/heartbeat/msg", "/msg") },
	/* Apprise, Gotify, Home Assistant, Slack's form, and templates. */
	{ PATHS(NULL), "notify", "/id", PATHS("/status", "/state", "/type", "/severity"),
	  usual_words, PATHS("/title", "/subject"),
	  PATHS("/message", "/msg", "/text", "/body", "/content", "/attachments/0/fallback",
		"/attachments/0/text") },
};

/* Returns the string or number at this path, or NULL. */
static struct json_object *field_at(struct json_object *body, const char *path)
{
	struct json_object *field;

	return !json_pointer_get(body, path, &field) && json_is_text(field) ? field : NULL;
}

static const char *word_at(struct json_object *body, const char *path)
{
	struct json_object *field = field_at(body, path);

	return field ? json_object_get_string(field) : "";
}

static const struct sender *find_sender(struct json_object *body)
{
	for (const struct sender *sender = senders;; sender++) {
		const char *const *path = sender->needs;

		while (*path && field_at(body, *path))
			path++;
		if (!*path)
			return sender;
	}
}

/* Returns the row for the body's status, or else the list's last row, which is all zeroes. */
static const struct status_word *find_status(const struct sender *sender, struct json_object *body)
{
	const struct status_word *row = sender->words;

	for (const char *const *path = sender->status; *path; path++) {
		const char *word = word_at(body, *path);

		for (row = sender->words; row->word; row++)
			if (!strcasecmp(row->word, word))
				return row;
	}
	return row;
}

/* A name that is not a short word of ASCII is hashed. */
static void make_id(const struct sender *sender, const char *name, char *id, size_t size)
{
	size_t length = 0;

	while (name[length] > ' ' && name[length] <= '~')
		length++;
	if (name[length] || length > MAX_PLAIN_ID)
		snprintf(id, size, "%s-%016" PRIx64, sender->id_prefix, map_hash(name));
	else if (length)
		snprintf(id, size, "%s-%s", sender->id_prefix, name);
}

static void add_first(char *text, struct json_object *body, const char *const *paths, size_t max)
{
	while (*paths && !monitor_text_add(text, field_at(body, *paths), max))
		paths++;
}

static void make_text(const struct sender *sender, struct json_object *body, const char *label,
		      char text[MAX_MONITOR_TEXT + 1])
{
	char details[MAX_MONITOR_TEXT + 1] = "";

	add_first(text, body, sender->title, MAX_TITLE);
	if (label)
		string_append(text, MAX_MONITOR_TEXT + 1, "%s%s", *text ? "\n" : "", label);
	size_t length = strlen(text);

	add_first(details, body, sender->text, MAX_MONITOR_TEXT - length - 2);
	/* Some senders repeat the title as the first line. */
	if (!strncmp(details, text, length) && (!length || strchr("\n", details[length])))
		memcpy(text, details, sizeof(details));
	else if (*details)
		string_append(text, MAX_MONITOR_TEXT + 1, "%s%s", label ? ": " : "\n", details);
}

void sender_read(struct json_object *body, struct notification *notification)
{
	const struct sender *sender = find_sender(body);
	const struct status_word *status = find_status(sender, body);
	int severity = severity_parse(word_at(body, "/severity"));

	if (severity < 0 && status->word)
		severity = severity_parse(status->word);
	*notification =
		(struct notification){ .state = status->state,
				       .severity = severity < 0 ? SEVERITY_CRITICAL : severity };
	make_id(sender, word_at(body, sender->id), notification->id, sizeof(notification->id));
	make_text(sender, body, status->label, notification->text);
}
