#include "client/sysinfo/field_types.h"

#include "proto/encoding.h"
#include "proto/value_text.h"

#include <string.h>

static bool is_12_or_24(const char *argument)
{
	return !strcmp(argument, "12") || !strcmp(argument, "24");
}

#define PERCENT \
	{ \
		[VALUE_UNIT] = "%" \
	}
#define FROM(server) NULL, read_remote, .has_secrets = true, .gives_text = true, .source = (server)
#define WIDTH(characters) [VALUE_WIDTH] = #characters

const struct field_type field_types[] = {
	{ "host", NULL, read_host, { [VALUE_AS] = "text" }, .is_instant = true },
	{ "ip",
	  NULL,
	  read_ip,
	  { WIDTH(15) },
	  .is_instant = true,
	  .usage = "[:INTERFACE]",
	  .is_named_by_argument = true },
	{ "cpu", "CPU", read_cpu, PERCENT, .has_trend = true },
	{ "temp",
	  "Temp",
	  read_temp,
	  { [VALUE_MIN] = "20", [VALUE_MAX] = "90" },
	  .has_trend = true,
	  .usage = "[:NAME]",
	  .is_named_by_argument = true },
	{ "mem", "Mem", read_mem, PERCENT },
	{ "disk", "Disk", read_disk, PERCENT, .usage = "[:PATH]" },
	{ "load", "Load", read_load, { [VALUE_MIN] = "0", WIDTH(4) }, .has_trend = true },
	{ "net",
	  "Net",
	  read_net,
	  { [VALUE_MIN] = "0", WIDTH(11) },
	  .has_trend = true,
	  .usage = "[:INTERFACE]",
	  .is_named_by_argument = true },
	{ "uptime", NULL, read_uptime, { WIDTH(10) }, .is_instant = true },
	{ "clock", NULL, read_clock, .is_instant = true, .usage = "[:12]", .accepts = is_12_or_24 },
	{ "date", NULL, read_date, .is_instant = true },
	{ "power", "Power", read_power, { WIDTH(7) }, .is_instant = true, .is_notified = true },
	{ "text", NULL, read_text, .is_instant = true, .gives_text = true, .usage = ":WORDS" },
	{ "file", NULL, read_file, .gives_text = true, .usage = ":PATH" },
	{ "exec", NULL, read_exec, .is_instant = true, .has_secrets = true, .gives_text = true,
	  .usage = ":COMMAND" },
	{ "http", FROM(SOURCE_URL), .usage = "://URL" },
	{ "https", FROM(SOURCE_URL), .usage = "://URL" },
	{ "promql", FROM(SOURCE_PROMETHEUS), .usage = ":QUERY" },
	{ "ha", FROM(SOURCE_HOME_ASSISTANT), .usage = ":ENTITY" },
	{ "mqtt", FROM(SOURCE_MQTT), .usage = ":TOPIC" },
	{ NULL },
};

static bool takes(const struct field_type *type, const char *argument)
{
	if (!argument)
		return !type->usage || *type->usage == '[';
	return type->usage && *argument && (!type->accepts || type->accepts(argument));
}

const struct field_type *field_type_find(const char *word)
{
	size_t length = strcspn(word, ":");

	for (const struct field_type *type = field_types; type->name; type++)
		if (!strncasecmp(type->name, word, length) && !type->name[length])
			return type;
	return NULL;
}

static bool set_type(struct field *field, const char *word)
{
	const char *colon = strchr(word, ':');

	field->word = word;
	field->argument = colon ? colon + 1 : NULL;
	field->type = field_type_find(word);
	if (colon && field->type && field->type->source)
		encoding_trim(&field->argument);
	return field->type && takes(field->type, field->argument);
}

static void set_label(struct field *field, const char *text, size_t size)
{
	snprintf(field->label, sizeof(field->label), "%.*s", (int)size, text);
	const char *label = value_text_tidy(field->label);

	size = encoding_trim(&label);
	memmove(field->label, label, size);
	field->label[size] = '\0';
}

/* As in the line "Disk: = disk:/srv" of a file. */
static bool is_label_with_colon(const struct field *field, const char *rest)
{
	return field->page && field->argument &&
	       field->argument[strspn(field->argument, " \t")] == '=' && field_type_find(rest);
}

/* An argument may have an equals sign too, so the word is first tried without a label. */
bool field_parse(struct field *field, const char *word)
{
	const char *equals = strchr(word, '='), *rest = equals ? equals + 1 : "";

	encoding_trim(&rest);
	if (!set_type(field, word) || is_label_with_colon(field, rest)) {
		if ((*word == '-' && !field->page) || !set_type(field, rest))
			return false;
		field->is_label_given = true;
		set_label(field, word, (size_t)(equals - word));
	} else if (field->argument && field->type->is_named_by_argument) {
		snprintf(field->label, sizeof(field->label), "%s", field->argument);
	} else if (field->type->label) {
		snprintf(field->label, sizeof(field->label), "%s", field->type->label);
	}
	return true;
}
