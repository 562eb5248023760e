#include "client/sysinfo/fields.h"

#include "client/sysinfo/command.h"
#include "client/sysinfo/field_errors.h"
#include "client/sysinfo/field_options.h"
#include "client/sysinfo/field_types.h"
#include "client/sysinfo/naming.h"
#include "client/sysinfo/worker.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define DEFAULT_FIELDS 6

static int max_fields(const struct fields *fields)
{
	return fields->name ? MAX_VALUES : MAX_FIELDS;
}

static bool is_field(const struct fields *fields, const char *word)
{
	return field_parse(&(struct field){ .page = fields->name }, word);
}

static bool add_field(struct fields *fields, const char *word, char error[FIELD_ERROR_SIZE])
{
	if (fields->count == max_fields(fields)) {
		snprintf(error, FIELD_ERROR_SIZE, "give at most %d fields%s", max_fields(fields),
			 fields->name ? " on a page; begin another with [page NAME]" : "");
		fields->culprit = word;
		return false;
	}
	struct field *field = &fields->field[fields->count++];

	*field = (struct field){ .page = fields->name, .position = fields->count, .level = NAN };
	return field_parse(field, word);
}

/* A word such as Room.min=file:/run/min is a field, unless some word gives a field Room. */
static bool is_option(const struct fields *fields, char *const *words, int count, const char *word)
{
	struct option_word parts;

	if (!field_option_split(word, &parts))
		return false;
	for (int i = 0; i < count; i++) {
		struct field field = { .page = fields->name };

		if (field_parse(&field, words[i]) && field_goes_by(&field, &parts))
			return true;
	}
	return false;
}

static bool is_field_here(const struct fields *fields, char *const *words, int count,
			  const char *word)
{
	return is_field(fields, word) && !is_option(fields, words, count, word);
}

static bool add_fields(struct fields *fields, char *const *words, int count,
		       char error[FIELD_ERROR_SIZE])
{
	static const char *const defaults[DEFAULT_FIELDS] = { "host", "ip",  "cpu",
							      "temp", "mem", "disk" };

	for (int i = 0; i < count; i++)
		if (is_field_here(fields, words, count, words[i]) &&
		    !add_field(fields, words[i], error))
			return false;
	if (fields->count || fields->name)
		return true;
	for (int i = 0; i < DEFAULT_FIELDS; i++)
		add_field(fields, defaults[i], error);
	return true;
}

static bool add_option(struct fields *fields, const char *word, char error[FIELD_ERROR_SIZE])
{
	struct option_word parts;

	fields->culprit = word;
	if (field_option_split(word, &parts) && fields_have_label(fields, &parts))
		return field_option_apply(fields, &parts, error);
	field_error_explain(fields, word, error);
	return false;
}

bool fields_parse(struct fields *fields, char *const *words, int count,
		  const struct machine *machine, char error[FIELD_ERROR_SIZE])
{
	if (!(fields->field = calloc((size_t)MIN(count + DEFAULT_FIELDS, max_fields(fields)),
				     sizeof(*fields->field)))) {
		snprintf(error, FIELD_ERROR_SIZE, "out of memory");
		return false;
	}
	if (!add_fields(fields, words, count, error))
		return false;
	fields_name(fields);
	for (int i = 0; i < count; i++)
		if (!is_field_here(fields, words, count, words[i]) &&
		    !add_option(fields, words[i], error))
			return false;
	return field_options_complete(fields, machine, error);
}

void fields_clear(struct fields *fields)
{
	for (int i = 0; i < fields->count; i++) {
		value_options_free(fields->field[i].options);
		free(fields->field[i].headers);
		kept_file_close(&fields->field[i].file);
		worker_free(fields->field[i].worker);
		command_free(fields->field[i].command);
	}
	free(fields->field);
	*fields = (struct fields){ 0 };
}

/* A command keeps its own time, and so does lcdmux-fetch. */
static bool is_timed(const struct field *field)
{
	return field->every_ms && field->type->read != read_exec && !field->type->source;
}

/* What has failed, has yet to answer or needs a second sample does not wait for a long period. */
static void plan_next_read(struct field *field, const struct machine *machine)
{
	int wait_ms = field->every_ms;

	if (!strcmp(field->text, UNKNOWN) || worker_is_busy(field->worker))
		wait_ms =
			MIN(wait_ms, field->next_read_ms ? machine->interval_ms : SECOND_SAMPLE_MS);
	field->next_read_ms = machine->now_ms + wait_ms;
	field->is_fresh = true;
}

static void read_fields(struct fields *pages, const struct machine *machine, bool is_sample)
{
	FOR_EACH_FIELD(field, pages) {
		bool is_due = is_timed(field) ? machine->now_ms >= field->next_read_ms : is_sample;

		if (!is_due && !field->type->is_instant)
			continue;
		field->level = NAN;
		memcpy(field->text, UNKNOWN, sizeof(UNKNOWN));
		field->type->read(field, machine);
		if (is_due && is_timed(field))
			plan_next_read(field, machine);
	}
}

void fields_sample(struct fields *pages, const struct machine *machine)
{
	read_fields(pages, machine, true);
}

void fields_update_text(struct fields *pages, const struct machine *machine)
{
	read_fields(pages, machine, false);
}

nfds_t fields_list_fds(const struct fields *pages, struct pollfd *fds)
{
	nfds_t count = 0;

	FOR_EACH_FIELD(field, pages) {
		if (field->command && field->command->pid) {
			fds[count++] = (struct pollfd){ field->command->output_fd, POLLIN };
			fds[count++] = (struct pollfd){ field->command->error_fd, POLLIN };
		} else if (field->type->is_notified && field->file.root) {
			fds[count++] = (struct pollfd){ field->file.fd, POLLPRI };
		}
	}
	return count;
}

/* A command with no `every` starts along with a sample, which saves waking up for it. */
static long long deadline_of(const struct field *field)
{
	if (field->command && field->command->pid)
		return field->command->deadline_ms;
	if (field->command && field->every_ms)
		return field->due_ms;
	return is_timed(field) ? field->next_read_ms : LLONG_MAX;
}

long long fields_deadline_ms(const struct fields *pages)
{
	long long deadline_ms = LLONG_MAX;

	FOR_EACH_FIELD(field, pages)
		deadline_ms = MIN(deadline_ms, deadline_of(field));
	return deadline_ms;
}
