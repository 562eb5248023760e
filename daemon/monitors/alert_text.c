#include "monitors/alert_text.h"

#include "monitors/monitor_text.h"

#include <ctype.h>
#include <string.h>

#define MAX_LABEL 200
#define MAX_ANNOTATION 400

/* Of each list, the first counts that an alert has. */
static const char *const place_labels[] = { "instance", "host", "hostname", "node",
					    "nodename", "pod",	NULL };
static const char *const summary_annotations[] = { "summary", "description", "message", NULL };

/* Words that a summary may have before the place, and that mean nothing without it. */
static const char *const nouns[] = { "instance ", "host ", "node ", "server ",
				     "target ",	  "pod ",  NULL };
static const char *const prepositions[] = { "on ", "at ", "in ", "of ", "for ", NULL };

static bool is_word_byte(char byte)
{
	return isalnum((unsigned char)byte) || byte & 0x80 || byte == '_' || byte == '-';
}

/* Finds the first length bytes of name in text, where they are not part of a longer name. */
static char *find_name(char *text, const char *name, size_t length)
{
	for (char *at = text; length && (at = memmem(at, strlen(at), name, length)); at++) {
		const char *end = at + length + (at[length] && strchr(".:/", at[length]));

		if ((at == text || (!is_word_byte(at[-1]) && !strchr(".:/@", at[-1]))) &&
		    !is_word_byte(*end))
			return at;
	}
	return NULL;
}

/* Returns the start of one of the words if it comes just before `at`, or else `at`. */
static char *include_word(const char *text, char *at, const char *const *words)
{
	for (; *words; words++) {
		size_t length = strlen(*words), before = (size_t)(at - text);

		if (before >= length && !strncasecmp(at - length, *words, length) &&
		    (before == length || !is_word_byte(*(at - length - 1))))
			return at - length;
	}
	return at;
}

/*
 * Takes the name from `at` to `end` out of a summary, if what is left still reads well under a line
 * with that name. Returns whether it did.
 */
static bool remove_name(char *summary, char *at, const char *end)
{
	char *phrase = include_word(summary, at, nouns),
	     *start = include_word(summary, phrase, prepositions);

	if (start == summary) {
		end += strspn(end, ":,. ");
		end += strncmp(end, "- ", 2) ? 0 : 2;
	} else if (start[-1] == '(' && *end == ')') {
		start--;
		end++;
	} else if (start == phrase) {
		return false;
	}
	while (start > summary && start[-1] == ' ')
		start--;
	memmove(start, end, strlen(end) + 1);
	return true;
}

/* Returns whether the place needs a line of its own: it is not in the summary, or no longer. */
static bool take_place(char *summary, const char *place)
{
	const char *port = strrchr(place, ':');
	size_t length = strlen(place);
	char *at = find_name(summary, place, length);

	if (!at && port)
		at = find_name(summary, place, length = (size_t)(port - place));
	return !at || remove_name(summary, at, at + length);
}

char *alert_text(const struct json_object *labels, const struct json_object *annotations)
{
	struct monitor_text text = { 0 }, place = { 0 }, summary = { 0 };

	/*
	 * Grafana's DatasourceNoData and DatasourceError have the rule's name in a label of its
	 * own.
	 */
	if (!strncmp(json_string(labels, "alertname"), "Datasource", strlen("Datasource")))
		monitor_text_add_plain(&text, json_object_object_get(labels, "rulename"),
				       MAX_LABEL);
	if (!monitor_text_add_plain(&text, json_object_object_get(labels, "alertname"), MAX_LABEL))
		monitor_text_add_lines(&text, "Alert");
	for (const char *const *name = place_labels; *name && !*place.bytes; name++)
		monitor_text_add_plain(&place, json_object_object_get(labels, *name), MAX_LABEL);
	for (const char *const *name = summary_annotations; *name && !*summary.bytes; name++)
		monitor_text_add(&summary, json_object_object_get(annotations, *name),
				 MAX_ANNOTATION);
	monitor_text_drop_links(&summary);
	bool is_in_name = find_name(text.bytes, place.bytes, strlen(place.bytes));
	bool needs_place = take_place(summary.bytes, place.bytes) && !is_in_name;
	bool needs_summary = strcasecmp(summary.bytes, text.bytes) != 0;

	monitor_text_add_lines(&text, needs_place ? place.bytes : "");
	monitor_text_add_lines(&text, needs_summary ? summary.bytes : "");
	return alloc_string(text.bytes);
}
