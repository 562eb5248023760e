/* lcdctl status: prints the daemon's status report, as text or as JSON. */
#include "client/link.h"

#include <json.h>
#include <stdio.h>

/*
 * The lists in the report, each with a template for one entry. {name} is replaced by that member's
 * value, and {name?yes:no} by one of the two words, according to whether the member is true.
 */
static const struct {
	const char *member, *heading, *line;
} lists[] = {
	{ "displays", "Displays",
	  "{name}: {width}x{height} {controller}, {online?online:OFFLINE}, {frames} frames, "
	  "{errors} errors, light {light}" },
	{ "clients", "Clients", "{name}: {screens} screens, {widgets} widgets" },
	{ "screens", "Screens", "{visible?*: } {id} of {client}, {priority}" },
	{ "messages", "Messages", "{visible?*: } {id}, {priority}, ttl {ttl}: {text}" },
};

static void print_field(struct json_object *entry, const char *field)
{
	char name[16], yes[16], no[16];
	int parts = sscanf(field, "{%15[a-z_]?%15[^:]:%15[^}]", name, yes, no);
	struct json_object *value = json_object_object_get(entry, name);

	if (parts == 3)
		fputs(json_object_get_boolean(value) ? yes : no, stdout);
	else
		print_sanitised(value ? json_object_get_string(value) : "-");
}

static void print_entry(struct json_object *entry, const char *line)
{
	fputs("  ", stdout);
	for (; *line; line++) {
		if (*line != '{') {
			putchar(*line);
			continue;
		}
		print_field(entry, line);
		while (*line != '}')
			line++;
	}
	putchar('\n');
}

static void print_status(struct json_object *status)
{
	fputs("lcdmuxd", stdout);
	print_entry(status, "{version}");
	for (size_t i = 0; i < sizeof(lists) / sizeof(lists[0]); i++) {
		struct json_object *list = json_object_object_get(status, lists[i].member);
		size_t count = 0;

		if (json_object_is_type(list, json_type_array))
			count = json_object_array_length(list);
		printf("%s: %zu\n", lists[i].heading, count);
		for (size_t entry = 0; entry < count; entry++)
			print_entry(json_object_array_get_idx(list, entry), lists[i].line);
	}
	if (json_object_object_get(status, "alerts")) {
		fputs("Alerts:", stdout);
		print_entry(json_object_object_get(status, "alerts"),
			    "{firing} firing, {acknowledged} acknowledged, {left_out} left out");
	}
}

enum outcome run_status(const struct invocation *invocation)
{
	struct link link;
	char *reply = NULL;
	enum outcome outcome = link_open(&link, invocation, false);

	if (!outcome)
		outcome = link_request(&link, "status", &reply);
	struct json_object *status = outcome ? NULL : json_tokener_parse(reply);

	if (!outcome && !json_object_is_type(status, json_type_object))
		outcome = link_report_wrong_peer(&link, UNREACHABLE);
	else if (!outcome && invocation->option[OPTION_JSON])
		puts(reply);
	else if (!outcome)
		print_status(status);
	json_object_put(status);
	link_close(&link);
	return outcome;
}
