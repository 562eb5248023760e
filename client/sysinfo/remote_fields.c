#include "client/sysinfo/remote_fields.h"

#include <string.h>

struct fetch_job remote_field_job(const struct field *field, const struct servers *servers,
				  const struct machine *machine, int id)
{
	enum source source = field->type->source;
	struct fetch_job job = { id, source,
				 machine->reads_once ? 0 : field_period_ms(field, machine) };

	memcpy(job.text, servers->text[source], sizeof(servers->text[source]));
	job.text[JOB_TARGET] = source == SOURCE_URL ? field->word : field->argument;
	job.text[JOB_HEADERS] = field->headers;
	job.text[JOB_PICK] = field->pick;
	return job;
}

/* The daemon minds the ttl too, but one that has just started would take an old text for new. */
void read_remote(struct field *field, const struct machine *machine)
{
	double ttl = field->options->ttl;
	bool is_overdue = ttl && (double)(machine->now_ms - field->read_at_ms) >= ttl * 1000;

	SET_TEXT(field, "%.*s", FIELD_TEXT_SIZE - 1,
		 *field->source && !is_overdue ? field->source : UNKNOWN);
}

/* The unit becomes the option, except where it says how to read the number, as in 3 min. */
static void take_unit(struct field *field, const char *unit)
{
	const char *changes[VALUE_OPTION_COUNT] = { [VALUE_UNIT] = unit };
	const char *old = field->options->given[VALUE_UNIT];
	size_t length = strlen(field->source);

	if (field->options->form == AS_BYTES || field->options->form == AS_DURATION) {
		if (length && strchr("0123456789", field->source[length - 1]))
			snprintf(field->source + length, FIELD_TEXT_SIZE - length, "%s", unit);
		return;
	}
	if (field->given[VALUE_UNIT] || !strcmp(unit, old ? old : ""))
		return;
	const struct value_options *options =
		value_options_change(field->options, changes, &(struct option_error){ 0 });

	if (!options)
		return;
	value_options_free(field->options);
	field->options = options;
	field->sent.has_options = false;
}

void remote_field_take(struct field *field, const struct fetch_report *report,
		       const struct machine *machine)
{
	if (machine->reads_once && field->has_answer)
		return;
	snprintf(field->source, FIELD_TEXT_SIZE, "%s", report->text);
	if (*report->failure) {
		field_warn(field, machine, "%s", report->failure);
	} else {
		field->is_failing = false;
		field->is_fresh = true;
		take_unit(field, report->unit);
	}
	field->has_answer = true;
	field->read_at_ms = machine->now_ms;
	read_remote(field, machine);
}
