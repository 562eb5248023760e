#include "client/sysinfo/field.h"

#include <stdarg.h>
#include <sys/param.h>

#define QUIET_MS (3600 * 1000LL)

void field_set_percent(struct field *field, double percent)
{
	SET_TEXT(field, "%d%%", (int)(MAX(0, MIN(percent, 100)) + 0.5));
}

int field_period_ms(const struct field *field, const struct machine *machine)
{
	if (field->every_ms)
		return field->every_ms;
	if (field->type->source)
		return SERVER_PERIOD_MS;
	return field->type->read == read_exec ? MAX(COMMAND_PERIOD_MS, machine->interval_ms)
					      : machine->interval_ms;
}

bool field_reports_itself(const struct field *field)
{
	return field->every_ms || field->type->source;
}

bool field_is_quiet(const struct field *field, const struct machine *machine)
{
	return field->is_failing || machine->now_ms < field->quiet_until_ms;
}

/* Starts a line of the log, and returns its length. */
static int put_name(const struct field *field, char text[FIELD_ERROR_SIZE])
{
	if (field->page)
		return snprintf(text, FIELD_ERROR_SIZE, "%s: %s: ", field->page, field->name);
	if (!field->type->has_secrets)
		return snprintf(text, FIELD_ERROR_SIZE, "%.200s: ", field->word);
	if (*field->label)
		return snprintf(text, FIELD_ERROR_SIZE, "%s: ", field->label);
	return snprintf(text, FIELD_ERROR_SIZE, "field %d (%s): ", field->position,
			field->type->name);
}

void field_warn(struct field *field, const struct machine *machine, const char *format, ...)
{
	char text[FIELD_ERROR_SIZE];
	va_list args;

	if (field_is_quiet(field, machine))
		return;
	int length = put_name(field, text);

	va_start(args, format);
	vsnprintf(text + length, sizeof(text) - (size_t)length, format, args);
	va_end(args);
	machine->warn(text);
	field->is_failing = true;
	field->quiet_until_ms = machine->now_ms + QUIET_MS;
}
