/* lcdctl status and history: print the daemon's reports, as text or as JSON. */
#include "client/link.h"
#include "proto/duration.h"

#include <json.h>
#include <stdio.h>
#include <string.h>

/*
 * In a template, {name} is replaced by that member's value, and {name?yes:no} by one of the two
 * words, according to whether the member is true. {name|span} is a number of seconds, and
 * {name|date} a time since 1970. What is in square brackets is left out if its member is null.
 */
static const struct {
	const char *member, *heading, *line;
	const char *inner_member, *inner_line; /* of an array in each item; may be NULL */
} lists[] = {
	{ "displays", "Displays",
	  "{name}: {width}x{height} {controller}, {online?online:OFFLINE}, {frames} frames, "
	  "{errors} errors, light {light}{hold?, on Hold:}" },
	{ "clients", "Clients", "{name}: {screens} screens, {widgets} widgets" },
	{ "screens", "Screens", "{visible?*: } {id}[ ({name})] of {client}, {priority}" },
	{ "messages", "Messages",
	  "{visible?*: } {id}, {priority}[, {severity}]{acknowledged?, acknowledged:}[, age "
	  "{age|span}]"
	  "[, ttl {ttl|span}]: {text}" },
	{ "pages", "Pages", "{visible?*: } {name}, {priority}[, owned by {machine}]", "values",
	  "    {label}: {text}[, {severity}], age {age|span}" },
};

static const char event_line[] = "{time|date}  {event} {id} on {display}, {severity}: {text}";

static void print_span(double seconds)
{
	char text[DURATION_TEXT_SIZE];

	/* The second that has just begun counts, so that a ttl of 2h does not start as 1h. */
	duration_format(seconds >= 0 && seconds < 1e12 ? (long long)(seconds + 0.999) : 0, text);
	fputs(text, stdout);
}

static void print_date(double seconds)
{
	time_t date =
		seconds >= 0 && seconds < (sizeof(time_t) > 4 ? 1e11 : 2e9) ? (time_t)seconds : 0;
	char text[32];
	struct tm local;

	strftime(text, sizeof(text), "%F %T", localtime_r(&date, &local));
	printf("%s, ", text);
	print_span((double)(time(NULL) - date));
	fputs(" ago", stdout);
}

/* field points to its opening brace. */
static struct json_object *member_of(struct json_object *entry, const char *field)
{
	char name[16];

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(field + 1, "?|}"), field + 1);
	return json_object_object_get(entry, name);
}

static void print_field(struct json_object *entry, const char *field)
{
	struct json_object *value = member_of(entry, field);
	const char *form = field + strcspn(field, "?|}");

	if (*form == '?') {
		const char *word = (json_object_get_boolean(value) ? form : strchr(form, ':')) + 1;

		printf("%.*s", (int)strcspn(word, ":}"), word);
	} else if (!strncmp(form, "|span", strlen("|span"))) {
		print_span(json_object_get_double(value));
	} else if (!strncmp(form, "|date", strlen("|date"))) {
		print_date(json_object_get_double(value));
	} else {
		print_sanitised(value ? json_object_get_string(value) : "-");
	}
}

static void print_line(struct json_object *entry, const char *line)
{
	for (; *line; line++) {
		if (*line == '{') {
			print_field(entry, line);
			line += strcspn(line, "}");
		} else if (*line == '[' && !member_of(entry, strchr(line, '{'))) {
			line += strcspn(line, "]");
		} else if (*line != '[' && *line != ']') {
			putchar(*line);
		}
	}
	putchar('\n');
}

static void print_entry(struct json_object *entry, const char *line)
{
	fputs("  ", stdout);
	print_line(entry, line);
}

static size_t count_items(struct json_object *list)
{
	return json_object_is_type(list, json_type_array) ? json_object_array_length(list) : 0;
}

static void print_entries(struct json_object *list, const char *line)
{
	for (size_t i = 0; i < count_items(list); i++)
		print_entry(json_object_array_get_idx(list, i), line);
}

static void print_history(struct json_object *history)
{
	struct json_object *events = json_object_object_get(history, "events");

	tzset();
	for (size_t i = 0; i < count_items(events); i++)
		print_line(json_object_array_get_idx(events, i), event_line);
	if (!count_items(events))
		puts("No problems or notices so far.");
}

static void print_status(struct json_object *status)
{
	fputs("lcdmuxd", stdout);
	print_entry(status, "{version}");
	for (size_t i = 0; i < sizeof(lists) / sizeof(lists[0]); i++) {
		struct json_object *list = json_object_object_get(status, lists[i].member);
		size_t count = count_items(list);

		printf("%s: %zu\n", lists[i].heading, count);
		for (size_t entry = 0; entry < count; entry++) {
			struct json_object *item = json_object_array_get_idx(list, entry);

			print_entry(item, lists[i].line);
			if (lists[i].inner_member)
				print_entries(json_object_object_get(item, lists[i].inner_member),
					      lists[i].inner_line);
		}
	}
	if (json_object_object_get(status, "alerts")) {
		fputs("Alerts:", stdout);
		print_entry(json_object_object_get(status, "alerts"),
			    "{firing} firing, {acknowledged} acknowledged, {left_out} left out");
	}
	if (json_object_object_get(status, "state_error"))
		print_line(status, "Not saved: {state_error}");
}

static enum outcome print_report(const struct invocation *invocation, const char *command,
				 void (*print)(struct json_object *report))
{
	struct link link;
	char *reply = NULL;
	enum outcome outcome = link_open(&link, invocation, false);

	if (!outcome)
		outcome = link_request(&link, command, &reply);
	struct json_object *report = outcome ? NULL : json_tokener_parse(reply);

	if (!outcome && !json_object_is_type(report, json_type_object))
		outcome = link_report_wrong_peer(&link, UNREACHABLE);
	else if (!outcome && invocation->option[OPTION_JSON])
		print_reply(reply);
	else if (!outcome)
		print(report);
	json_object_put(report);
	link_close(&link);
	return outcome;
}

enum outcome run_status(const struct invocation *invocation)
{
	return print_report(invocation, "status", print_status);
}

enum outcome run_history(const struct invocation *invocation)
{
	return print_report(invocation, "history", print_history);
}
