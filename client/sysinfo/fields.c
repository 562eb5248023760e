#include "client/sysinfo/fields.h"

#include "client/sysinfo/command.h"
#include "client/sysinfo/label.h"
#include "client/sysinfo/secrets.h"
#include "client/sysinfo/worker.h"
#include "proto/flatten.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

static bool is_12_or_24(const char *argument)
{
	return !strcmp(argument, "12") || !strcmp(argument, "24");
}

static const struct field_type types[] = {
	{ "host", .read = read_host, .is_instant = true },
	{ "ip", .read = read_ip, .may_wrap = true, .is_instant = true, .usage = "[:INTERFACE]",
	  .is_named_by_argument = true },
	{ "cpu", "CPU", "CPU", read_cpu, 4, .has_bar = true, .has_graph = true, .top = 100 },
	{ "temp", "Temp", "T", read_temp, 4, .has_graph = true, .bottom = 20, .top = 90,
	  .usage = "[:NAME]", .is_named_by_argument = true },
	{ "mem", "Mem", "Mem", read_mem, 4, .has_bar = true },
	{ "disk", "Disk", "Dsk", read_disk, 4, .has_bar = true, .usage = "[:PATH]" },
	{ "load", "Load", "Ld", read_load, 4, .has_graph = true, .top_grows = true, .top = 1 },
	{ "net", "Net", "Net", read_net, 11, .has_graph = true, .top_grows = true, .may_wrap = true,
	  .top = 10000, .usage = "[:INTERFACE]", .is_named_by_argument = true },
	{ "uptime", .read = read_uptime, .may_wrap = true, .is_instant = true },
	{ "clock", .read = read_clock, .is_instant = true, .usage = "[:12]",
	  .accepts = is_12_or_24 },
	{ "date", .read = read_date, .is_instant = true },
	{ "power", "Power", "Pwr", read_power, 7, .is_instant = true, .is_notified = true },
	{ "text", .read = read_text, .is_instant = true, .usage = ":WORDS" },
	{ "file", .read = read_file, .usage = ":PATH" },
	{ "exec", .read = read_exec, .is_instant = true, .has_secrets = true, .usage = ":COMMAND" },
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
	snprintf(error, FIELD_ERROR_SIZE, "unknown field %s; there are:", shown);
	for (const struct field_type *type = types; type < types + TYPE_COUNT; type++) {
		char usage[32];

		snprintf(usage, sizeof(usage), "%s%s", type->name, type->usage ? type->usage : "");
		append_word(error, FIELD_ERROR_SIZE, usage);
	}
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
		flatten_output(field->label);
	} else if (field->argument && field->type->is_named_by_argument) {
		snprintf(field->label, sizeof(field->label), "%s", field->argument);
	} else if (field->type->label) {
		snprintf(field->label, sizeof(field->label), "%s", field->type->label);
	}
	field->value_width = field->type->value_width;
	field->has_bar = field->type->has_bar;
	return true;
}

bool fields_parse(struct fields *fields, char *const *words, int count,
		  char error[FIELD_ERROR_SIZE])
{
	static char *const defaults[] = { "host", "ip", "cpu", "temp", "mem", "disk" };

	if (!count) {
		words = defaults;
		count = sizeof(defaults) / sizeof(defaults[0]);
	}
	if (count > MAX_FIELDS) {
		snprintf(error, FIELD_ERROR_SIZE, "give at most %d fields", MAX_FIELDS);
		return false;
	}
	if (!(fields->field = calloc((size_t)count, sizeof(*fields->field)))) {
		snprintf(error, FIELD_ERROR_SIZE, "out of memory");
		return false;
	}
	for (; fields->count < count; fields->count++) {
		if (!parse_field(&fields->field[fields->count], words[fields->count])) {
			explain_unknown(words[fields->count], error);
			return false;
		}
		fields->field[fields->count].position = fields->count + 1;
	}
	label_disks(fields);
	return true;
}

void fields_clear(struct fields *fields)
{
	for (int i = 0; i < fields->count; i++) {
		free(fields->field[i].history);
		kept_file_close(&fields->field[i].file);
		worker_free(fields->field[i].worker);
		command_free(fields->field[i].command);
	}
	free(fields->field);
	*fields = (struct fields){ 0 };
}

static bool read_field(struct field *field, const struct machine *machine)
{
	char old_text[FIELD_TEXT_SIZE];
	bool was_absent = field->is_absent;

	memcpy(old_text, field->text, sizeof(old_text));
	field->level = NAN;
	memcpy(field->text, UNKNOWN, sizeof(UNKNOWN));
	field->type->read(field, machine);
	return was_absent != field->is_absent || strcmp(old_text, field->text) != 0;
}

/* Returns whether the level has completed a column, which is the mean of those that are known. */
static bool add_to_history(struct field *field)
{
	if (!isnan(field->level)) {
		field->column_sum += field->level;
		field->column_known++;
	}
	if (++field->column_samples < SAMPLES_PER_COLUMN)
		return false;
	float mean = field->column_known ? (float)(field->column_sum / field->column_known) : NAN;

	field->column_sum = field->column_known = field->column_samples = 0;
	if (!field->history && !(field->history = malloc(MAX_HISTORY * sizeof(*field->history))))
		return false;
	if (field->history_count == MAX_HISTORY)
		memmove(field->history, field->history + 1,
			(size_t)--field->history_count * sizeof(*field->history));
	field->history[field->history_count++] = mean;
	return true;
}

bool fields_sample(struct fields *fields, const struct machine *machine)
{
	bool has_changed = false;

	for (struct field *field = fields->field; field < fields->field + fields->count; field++) {
		has_changed |= read_field(field, machine);
		if (field->type->has_graph)
			has_changed |= add_to_history(field);
	}
	return has_changed;
}

bool fields_update_text(struct fields *fields, const struct machine *machine)
{
	bool has_changed = false;

	for (struct field *field = fields->field; field < fields->field + fields->count; field++)
		if (field->type->is_instant)
			has_changed |= read_field(field, machine);
	return has_changed;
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
