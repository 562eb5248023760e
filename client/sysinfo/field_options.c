#include "client/sysinfo/field_options.h"

#include "proto/duration.h"
#include "proto/encoding.h"
#include "proto/ini_lines.h"
#include "proto/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define MIN_TTL_MS 60000
#define MESSAGE_TTL "2h"
#define MIN_EVERY_SECONDS 0.1
#define MAX_EVERY_SECONDS (7 * 86400)
#define SAMPLES_IN_A_TREND 600

/* A disk or a CPU beyond these is marked. They raise no alert. */
#define FULL_DISK "90"
#define HOT_CPU_CELSIUS "80"
#define HOT_CPU_FAHRENHEIT "176"

bool option_word_split(const char *word, struct option_word *parts)
{
	const char *equals = strchr(word, '=');
	const char *dot = equals ? memrchr(word, '.', (size_t)(equals - word)) : NULL;

	if (!dot)
		return false;
	char name[sizeof(parts->name)];
	const char *start = name;

	snprintf(name, sizeof(name), "%.*s", (int)(equals - dot - 1), dot + 1);
	size_t length = encoding_trim(&start);

	*parts = (struct option_word){ word, (size_t)(dot - word), .text = (char *)equals + 1 };
	for (size_t i = 0; i < length; i++)
		parts->name[i] = (char)tolower((unsigned char)start[i]);
	return true;
}

static bool is_named(const struct option_word *parts, const char *name)
{
	return words_equal(parts->label, parts->label_size, name, strlen(name));
}

bool field_goes_by(const struct field *field, const struct option_word *parts)
{
	if (*field->label && is_named(parts, field->label))
		return true;
	return !(field->is_label_given && *field->label) &&
	       (is_named(parts, field->type->name) || is_named(parts, field->word));
}

bool fields_have_label(const struct fields *fields, const struct option_word *parts)
{
	for (int i = 0; i < fields->count; i++)
		if (field_goes_by(&fields->field[i], parts))
			return true;
	return false;
}

/* Each of these takes an option that `set` does not remember. It returns NULL, or what is wrong. */
typedef const char *option_setter(struct fields *fields, struct field *field, const char *text);

static const char *set_priority(struct fields *fields, struct field *field, const char *text)
{
	fields->priority = text;
	return !fields->name || priority_is_known(text) || value_option_is_reset(text)
		       ? NULL
		       : "must be " PRIORITY_NAMES;
}

static const char *set_duration(struct fields *fields, struct field *field, const char *text)
{
	fields->duration = text;
	return duration_parse(text, MAX_SHEET_SECONDS, &(double){ 0 }) ||
			       value_option_is_reset(text)
		       ? NULL
		       : "must be a time of up to a day, such as 10 or 2m";
}

static const char *set_pick(struct fields *fields, struct field *field, const char *text)
{
	field->pick = text;
	if (!field->type->gives_text)
		return "is only for a command, a file or a server that gives JSON; remove it";
	return *text == '/' ? NULL : "must be a JSON pointer, such as /ENERGY/Power or /list/0";
}

static const char *set_every(struct fields *fields, struct field *field, const char *text)
{
	double seconds;

	if (field->type->source == SOURCE_MQTT)
		return "is not for mqtt:, whose messages come when they are sent; ttl says how "
		       "long one is good for";
	if (!duration_parse(text, MAX_EVERY_SECONDS, &seconds) || seconds < MIN_EVERY_SECONDS)
		return "must be a time from 0.1s to 7d, such as 30s, 5m or 1h";
	field->every_ms = (int)(seconds * 1000);
	return NULL;
}

static bool is_header(const char *text)
{
	size_t name = 0;

	while (isalnum((unsigned char)text[name]) || (text[name] && strchr("-_.", text[name])))
		name++;
	return name && text[name] == ':' && !strpbrk(text, "\r\n");
}

static const char *set_header(struct fields *fields, struct field *field, const char *text)
{
	char *headers;

	if (!field->type->source || field->type->source == SOURCE_MQTT)
		return "is only for a URL, promql: or ha:; remove it";
	if (!is_header(text))
		return "must be a name, a colon and a value, such as Accept: application/json";
	if (asprintf(&headers, "%s%s\n", field->headers ? field->headers : "", text) < 0)
		return "cannot be kept: out of memory";
	free(field->headers);
	field->headers = headers;
	return NULL;
}

static const struct {
	const char *name;
	option_setter *set;
} own_options[] = {
	{ "pick", set_pick },	      { "every", set_every },	    { "header", set_header },
	{ "priority", set_priority }, { "duration", set_duration },
};

#define OPTION_TOTAL (VALUE_OPTION_COUNT + (int)(sizeof(own_options) / sizeof(own_options[0])))

const char *field_option_name(int index)
{
	if (index < VALUE_OPTION_COUNT)
		return value_option_name(index);
	return index < OPTION_TOTAL ? own_options[index - VALUE_OPTION_COUNT].name : NULL;
}

static int find_option(const char *name)
{
	for (int i = 0; i < OPTION_TOTAL; i++)
		if (!strcmp(name, field_option_name(i)))
			return i;
	return -1;
}

bool field_option_split(const char *word, struct option_word *parts)
{
	return option_word_split(word, parts) && find_option(parts->name) >= 0;
}

static bool is_one_of(const char *word, const char *list)
{
	return !strpbrk(word, " \t,") && words_overlap(word, list);
}

bool priority_is_known(const char *word)
{
	return is_one_of(word, "hidden background info foreground alert input");
}

/*
 * The daemon would refuse such a severity with no line number, and would take a limit with a
 * comment after it for words that never match.
 */
static const char *check_line(int option, const char *text)
{
	bool is_limit = option == VALUE_WARN || option == VALUE_CRIT || option == VALUE_OK;

	if (option == VALUE_MISSING &&
	    !is_one_of(text,
		       "emergency emerg critical crit error err warning warn info never none"))
		return "must be emergency, critical, error, warning, info or never";
	if (is_limit && (strstr(text, " #") || strstr(text, " ;") || strstr(text, "\t#") ||
			 strstr(text, "\t;")))
		return "goes on to the end of the line; put the comment on a line of its own";
	return NULL;
}

bool field_option_apply(struct fields *fields, const struct option_word *parts,
			char error[FIELD_ERROR_SIZE])
{
	int option = find_option(parts->name);
	const char *text = fields->name ? ini_unquote(ini_trim(parts->text)) : parts->text;
	const char *fault = fields->name ? check_line(option, text) : NULL;

	for (struct field *field = fields->field; field < fields->field + fields->count; field++) {
		if (!field_goes_by(field, parts))
			continue;
		if (option < VALUE_OPTION_COUNT) {
			field->given[option] = text;
			field->has_given_options = true;
		} else {
			fault = own_options[option - VALUE_OPTION_COUNT].set(fields, field, text);
		}
		if (fault) {
			snprintf(error, FIELD_ERROR_SIZE, "%s.%s %s", field->name, parts->name,
				 fault);
			return false;
		}
	}
	return true;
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
	long long period_ms = field_period_ms(field, machine);
	char ttl[24], trend[24];

	memcpy(options, field->type->options, sizeof(options));
	snprintf(ttl, sizeof(ttl), "%lld", MAX(MIN_TTL_MS, 3 * period_ms) / 1000);
	snprintf(trend, sizeof(trend), "%lld", SAMPLES_IN_A_TREND * period_ms / 1000);
	options[VALUE_TTL] = ttl;
	options[VALUE_TREND] = field->type->has_trend ? trend : NULL;
	options[VALUE_CAPTION] = strcmp(field->name, field->label) ? field->label : NULL;
	/* Many sensors report only changes, so their silence is no problem. */
	if (field->type->source == SOURCE_MQTT && !field->given[VALUE_TTL]) {
		options[VALUE_TTL] = MESSAGE_TTL;
		options[VALUE_MISSING] = "never";
	}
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
			int option = find_option(wrong.name);

			snprintf(error, FIELD_ERROR_SIZE, "%s.%s", field->name, wrong.text);
			fields->culprit = option >= 0 && field->given[option] ? field->given[option]
									      : field->word;
			return false;
		}
	}
	return true;
}
