#include "client/sysinfo/once.h"

#include "client/lcdctl.h"
#include "client/sysinfo/command.h"
#include "proto/value_text.h"

#include <string.h>

/* Commands and servers have their own limits, which this leaves time for. */
#define MAX_WAIT_MS ((FETCH_TIMEOUT_S + 2) * 1000LL)

static bool is_known(const struct field *field)
{
	return strcmp(field->text, UNKNOWN) != 0;
}

static bool is_settled(const struct field *field, int samples)
{
	if (field->type->source)
		return field->has_answer;
	if (field->command)
		return !field->command->pid;
	return is_known(field) || field->is_failing || samples > 1;
}

/* It prints what the panel would show, but a time as it came. */
static void print_field(const struct field *field)
{
	char shown[SHOWN_TEXT_SIZE];

	value_text_read(field->text, field->options, &(struct value_reading){ 0 }, shown);
	print_sanitised(field->name);
	putchar('=');
	print_sanitised(shown);
	putchar('\n');
	fflush(stdout);
}

/* Returns whether it could be read. The reason for most failures has been printed by now. */
static bool conclude(struct field *field, const struct machine *machine)
{
	bool has_source_of_text = field->type->gives_text;

	if (field->is_absent)
		return true;
	if (field->type->source == SOURCE_MQTT && !field->has_answer)
		field_warn(field, machine,
			   "no message came; the topic is wrong, or its messages are not retained");
	else if (field->type->source ? !field->has_answer : !has_source_of_text && !is_known(field))
		field_warn(field, machine, "it cannot be read");
	if (is_known(field) || !field->is_failing)
		print_field(field);
	/* A sensor may have warned, and be read all the same. */
	return !field->is_failing || (!has_source_of_text && is_known(field));
}

bool print_once(struct sampler *sampler)
{
	int samples = sampler_read(sampler);
	long long end_ms = clock_ms(CLOCK_MONOTONIC) + MAX_WAIT_MS;
	bool is_all_read = true;

	FOR_EACH_FIELD(field, sampler->pages) {
		while (!is_settled(field, samples) && sampler->machine.now_ms < end_ms) {
			sampler_wait(sampler, &(struct pollfd){ -1 }, end_ms);
			samples += sampler_read(sampler);
		}
		is_all_read &= conclude(field, &sampler->machine);
	}
	return is_all_read;
}
