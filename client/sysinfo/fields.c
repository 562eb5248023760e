#include "client/sysinfo/fields.h"

#include "client/sysinfo/command.h"
#include "client/sysinfo/field_options.h"
#include "client/sysinfo/naming.h"
#include "client/sysinfo/secrets.h"
#include "client/sysinfo/worker.h"
#include "proto/value_text.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

static bool is_12_or_24(const char *argument)
{
	return !strcmp(argument, "12") || !strcmp(argument, "24");
}

#define DEFAULT_FIELDS 6
#define PERCENT \
	{ \
		[VALUE_UNIT] = "%" \
	}
#define WIDTH(characters) [VALUE_WIDTH] = #characters

static const struct field_type types[] = {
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
	{ "text", NULL, read_text, .is_instant = true, .usage = ":WORDS" },
	{ "file", NULL, read_file, .usage = ":PATH" },
	{ "exec", NULL, read_exec, .is_instant = true, .has_secrets = true, .usage = ":COMMAND" },
};

#define TYPE_COUNT (sizeof(types) / sizeof(types[0]))

static bool takes(const struct field_type *type, const char *argument)
{
	if (!argument)
		return !type->usage || *type->usage == '[';
	return type->usage && *argument && (!type->accepts || type->accepts(argument));
}

static bool find_type(struct field *field, const char *word)
{
	size_t length = strcspn(word, ":");

	field->word = word;
	field->argument = word[length] ? word + length + 1 : NULL;
	for (field->type = types; field->type < types + TYPE_COUNT; field->type++)
		if (!strncasecmp(field->type->name, word, length) && !field->type->name[length])
			return takes(field->type, field->argument);
	return false;
}

/* The word may be a misspelt exec field, or a part of one that lacks its quotes. */
static void explain_unknown(const char *word, char *error)
{
	char shown[200];

	secrets_hide(word, word, shown, sizeof(shown));
	if (*word == '-') {
		snprintf(error, FIELD_ERROR_SIZE, "put %s before the fields", shown);
		return;
	}
	if (field_option_is_one(word)) {
		snprintf(error, FIELD_ERROR_SIZE,
			 "no field has the label in %s; give the field too, as in: cpu cpu.warn=90",
			 shown);
		return;
	}
	snprintf(error, FIELD_ERROR_SIZE, "unknown field %s; there are:", shown);
	for (const struct field_type *type = types; type < types + TYPE_COUNT; type++) {
		char usage[32];

		snprintf(usage, sizeof(usage), "%s%s", type->name, type->usage ? type->usage : "");
		append_word(error, FIELD_ERROR_SIZE, usage);
	}
	if (strchr(word, '.') && strchr(word, '='))
		append_word(error, FIELD_ERROR_SIZE, "and LABEL.OPTION=, with an option of set");
}

/* An argument may have an equals sign too, so the word is first tried without a label. */
static bool parse_field(struct field *field, const char *word)
{
	const char *equals = strchr(word, '=');

	if (!find_type(field, word)) {
		if (!equals || *word == '-' || !find_type(field, equals + 1))
			return false;
		field->is_label_given = true;
		snprintf(field->label, sizeof(field->label), "%.*s", (int)(equals - word), word);
		const char *label = value_text_tidy(field->label);

		memmove(field->label, label, strlen(label) + 1);
	} else if (field->argument && field->type->is_named_by_argument) {
		snprintf(field->label, sizeof(field->label), "%s", field->argument);
	} else if (field->type->label) {
		snprintf(field->label, sizeof(field->label), "%s", field->type->label);
	}
	return true;
}

static bool add_field(struct fields *fields, const char *word, char error[FIELD_ERROR_SIZE])
{
	struct field field = { .position = fields->count + 1 };

	if (!parse_field(&field, word)) {
		explain_unknown(word, error);
		return false;
	}
	if (fields->count == MAX_FIELDS) {
		snprintf(error, FIELD_ERROR_SIZE, "give at most %d fields", MAX_FIELDS);
		return false;
	}
	fields->field[fields->count++] = field;
	return true;
}

/* A word such as Room.min=file:/run/min is a field, unless there is a field Room. */
static bool is_option(struct fields *labelled, const char *word)
{
	return field_option_is_one(word) &&
	       (!parse_field(&(struct field){ 0 }, word) || field_option_apply(labelled, word));
}

static bool add_fields(struct fields *fields, char *const *words, int count,
		       char error[FIELD_ERROR_SIZE])
{
	static const char *const defaults[DEFAULT_FIELDS] = { "host", "ip",  "cpu",
							      "temp", "mem", "disk" };

	for (int i = 0; i < count; i++)
		if (!is_option(fields, words[i]) && !add_field(fields, words[i], error))
			return false;
	if (fields->count)
		return true;
	for (int i = 0; i < DEFAULT_FIELDS; i++)
		add_field(fields, defaults[i], error);
	return true;
}

bool fields_parse(struct fields *fields, char *const *words, int count,
		  const struct machine *machine, char error[FIELD_ERROR_SIZE])
{
	if (!(fields->field = calloc((size_t)MIN(count + DEFAULT_FIELDS, MAX_FIELDS),
				     sizeof(*fields->field)))) {
		snprintf(error, FIELD_ERROR_SIZE, "out of memory");
		return false;
	}
	if (!add_fields(fields, words, count, error))
		return false;
	fields_name(fields);
	for (int i = 0; i < count; i++) {
		if (is_option(fields, words[i]) && !field_option_apply(fields, words[i])) {
			explain_unknown(words[i], error);
			return false;
		}
	}
	return field_options_complete(fields, machine, error);
}

void fields_clear(struct fields *fields)
{
	for (int i = 0; i < fields->count; i++) {
		value_options_free(fields->field[i].options);
		kept_file_close(&fields->field[i].file);
		worker_free(fields->field[i].worker);
		command_free(fields->field[i].command);
	}
	free(fields->field);
	*fields = (struct fields){ 0 };
}

static void read_field(struct field *field, const struct machine *machine)
{
	field->level = NAN;
	memcpy(field->text, UNKNOWN, sizeof(UNKNOWN));
	field->type->read(field, machine);
}

void fields_sample(struct fields *fields, const struct machine *machine)
{
	for (int i = 0; i < fields->count; i++)
		read_field(&fields->field[i], machine);
}

void fields_update_text(struct fields *fields, const struct machine *machine)
{
	for (int i = 0; i < fields->count; i++)
		if (fields->field[i].type->is_instant)
			read_field(&fields->field[i], machine);
}

nfds_t fields_list_fds(const struct fields *fields, struct pollfd fds[MAX_FIELD_FDS])
{
	nfds_t count = 0;

	for (const struct field *field = fields->field; field < fields->field + fields->count;
	     field++) {
		if (field->command) {
			fds[count++] = (struct pollfd){ field->command->output_fd, POLLIN };
			fds[count++] = (struct pollfd){ field->command->error_fd, POLLIN };
		} else if (field->type->is_notified && field->file.root) {
			fds[count++] = (struct pollfd){ field->file.fd, POLLPRI };
		}
	}
	return count;
}

long long fields_deadline_ms(const struct fields *fields)
{
	long long deadline_ms = LLONG_MAX;

	for (int i = 0; i < fields->count; i++)
		if (fields->field[i].command)
			deadline_ms = MIN(deadline_ms, fields->field[i].command->deadline_ms);
	return deadline_ms;
}
