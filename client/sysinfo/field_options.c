#include "client/sysinfo/field_options.h"

#include <string.h>
#include <sys/param.h>

#define MIN_TTL_MS 60000
#define SAMPLES_IN_A_TREND 600

/* A disk or a CPU beyond these is marked. They raise no alert. */
#define FULL_DISK "90"
#define HOT_CPU_CELSIUS "80"
#define HOT_CPU_FAHRENHEIT "176"

/* Returns where OPTION starts, or NULL. */
static const char *option_in(const char *word, size_t *length)
{
	const char *equals = strchr(word, '=');
	const char *dot = equals ? memrchr(word, '.', (size_t)(equals - word)) : NULL;

	*length = dot ? (size_t)(equals - dot - 1) : 0;
	return dot ? dot + 1 : NULL;
}

static bool is_named(const char *text, size_t length, const char *name)
{
	return !strncasecmp(text, name, length) && !name[length];
}

bool field_option_is_one(const char *word)
{
	size_t length;
	const char *option = option_in(word, &length);

	return option &&
	       (value_option_find(option, length) >= 0 || is_named(option, length, "priority") ||
		is_named(option, length, "duration"));
}

static bool goes_by(const struct field *field, const char *text, size_t length)
{
	if (*field->label && is_named(text, length, field->label))
		return true;
	return !(field->is_label_given && *field->label) &&
	       (is_named(text, length, field->type->name) || is_named(text, length, field->word));
}

bool field_option_apply(struct fields *fields, const char *word)
{
	size_t length;
	const char *name = option_in(word, &length), *text = name + length + 1;
	int option = value_option_find(name, length);
	bool is_taken = false;

	for (struct field *field = fields->field; field < fields->field + fields->count; field++) {
		if (!goes_by(field, word, (size_t)(name - 1 - word)))
			continue;
		if (option >= 0)
			field->given[option] = text;
		else
			*(is_named(name, length, "priority") ? &fields->priority
							     : &fields->duration) = text;
		field->has_given_options |= option >= 0;
		is_taken = true;
	}
	return is_taken;
}

/* A limit of the user's takes the place of the default, and works as it does in `set`. */
static void add_default_limit(const struct field *field, const struct machine *machine,
			      const char **options)
{
	if (field->given[VALUE_WARN] || field->given[VALUE_CRIT] || field->given[VALUE_OK])
		return;
	if (field->type->read == read_disk)
		options[VALUE_WARN] = FULL_DISK;
	else if (field->type->read == read_temp && !field->argument)
		options[VALUE_WARN] =
			machine->uses_fahrenheit ? HOT_CPU_FAHRENHEIT : HOT_CPU_CELSIUS;
	else
		return;
	options[VALUE_ALERT] = "never";
}

static bool complete(struct field *field, const struct machine *machine, struct option_error *error)
{
	const char *options[VALUE_OPTION_COUNT];
	int period_ms = field->type->read == read_exec
				? MAX(COMMAND_PERIOD_MS, machine->interval_ms)
				: machine->interval_ms;
	char ttl[16], trend[16];

	memcpy(options, field->type->options, sizeof(options));
	snprintf(ttl, sizeof(ttl), "%d", MAX(MIN_TTL_MS, 3 * period_ms) / 1000);
	snprintf(trend, sizeof(trend), "%lld", SAMPLES_IN_A_TREND * (long long)period_ms / 1000);
	options[VALUE_TTL] = ttl;
	options[VALUE_TREND] = field->type->has_trend ? trend : NULL;
	options[VALUE_CAPTION] = strcmp(field->name, field->label) ? field->label : NULL;
	if (field->type->read == read_temp && machine->uses_fahrenheit) {
		options[VALUE_MIN] = "68";
		options[VALUE_MAX] = "194";
	}
	/* An empty row, which is there to leave a gap, is not an unknown one. */
	if (field->type->read == read_text && !field->argument[strspn(field->argument, " ")])
		options[VALUE_AS] = "text";
	add_default_limit(field, machine, options);
	if (field->given[VALUE_MIN] || field->given[VALUE_MAX])
		options[VALUE_MIN] = options[VALUE_MAX] = NULL;
	for (int i = 0; i < VALUE_OPTION_COUNT; i++)
		if (field->given[i])
			options[i] = field->given[i];
	field->options = value_options_change(&no_value_options, options, error);
	return field->options;
}

bool field_options_complete(struct fields *fields, const struct machine *machine,
			    char error[FIELD_ERROR_SIZE])
{
	struct option_error wrong;

	for (struct field *field = fields->field; field < fields->field + fields->count; field++) {
		if (!complete(field, machine, &wrong)) {
			snprintf(error, FIELD_ERROR_SIZE, "%s.%s", field->name, wrong.text);
			return false;
		}
	}
	return true;
}
