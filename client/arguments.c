#include "client/arguments.h"

#include "proto/number.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char *const option_names[OPTION_COUNT] = { "address", "token-file", "timeout",
							"json",	   "display",	 "id",
							"row",	   "priority",	 "ttl",
							"bar",	   "graph" };

bool arguments_is_word(const char *text)
{
	for (const char *at = text; *at; at++)
		if ((unsigned char)*at <= ' ')
			return false;
	return *text;
}

static const char *skip_dashes(const char *word)
{
	return word[1] == '-' ? word + 2 : word + 1;
}

/*
 * Recognises -name, --name and --name=value. Returns the option, or -1 if it is unknown. Sets
 * *value to the text after the equals sign, or to NULL.
 */
static int find_option(const char *word, const char **value)
{
	const char *name = skip_dashes(word);
	size_t length = word[1] == '-' ? strcspn(name, "=") : strlen(name);

	*value = name[length] ? name + length + 1 : NULL;
	if (!strcmp(word, "-a"))
		return OPTION_ADDRESS;
	for (int option = 0; option < OPTION_COUNT; option++)
		if (!strncmp(option_names[option], name, length) && !option_names[option][length])
			return option;
	return -1;
}

static const char *shift_argument(struct invocation *invocation)
{
	assert(invocation->count > 0);
	invocation->count--;
	return *invocation->argument++;
}

static enum outcome set_option(struct invocation *invocation, int option, const char *value)
{
	double seconds;

	if (option >= OPTION_DISPLAY && (!arguments_is_word(value) || strlen(value) > 200))
		return report_error(USAGE_ERROR, "--%s takes one short word, with no blanks",
				    option_names[option]);
	if (option == OPTION_TIMEOUT && !number_parse_real(value, 0.001, 86400, &seconds))
		return report_error(USAGE_ERROR, "--timeout takes a number of seconds");
	if (option == OPTION_TIMEOUT)
		invocation->timeout_ms = (int)(seconds * 1000);
	invocation->option[option] = value;
	return DONE;
}

static bool looks_like_an_option(const char *word)
{
	return word[0] == '-' && isalpha((unsigned char)*skip_dashes(word));
}

enum outcome arguments_take_options(struct invocation *invocation, unsigned allowed)
{
	while (invocation->count && looks_like_an_option(invocation->argument[0])) {
		const char *word = invocation->argument[0], *value;
		int option = find_option(word, &value);
		bool known = option >= 0 && allowed >> option & 1;

		if (allowed & ALLOW_TEXT && !(known && value) &&
		    (invocation->count == 1 || !arguments_is_word(word)))
			return DONE;
		if (!known)
			return report_error(
				USAGE_ERROR,
				"unknown option %s; see lcdctl --help, or put -- before text",
				word);
		shift_argument(invocation);
		if (option == OPTION_JSON) {
			value = "";
		} else if (!value) {
			if (!invocation->count)
				return report_error(USAGE_ERROR, "%s needs a value", word);
			value = shift_argument(invocation);
		}
		if (set_option(invocation, option, value))
			return USAGE_ERROR;
	}
	if (invocation->count && !strcmp(invocation->argument[0], "--"))
		shift_argument(invocation);
	return DONE;
}

size_t format_command(const struct invocation *invocation, const char *verb, char *line,
		      size_t size)
{
	size_t length = (size_t)snprintf(line, size, "%s", verb);

	for (int option = OPTION_DISPLAY; option < OPTION_COUNT; option++)
		if (invocation->option[option] && length < size)
			length +=
				(size_t)snprintf(line + length, size - length, " -%s %s",
						 option_names[option], invocation->option[option]);
	return length;
}
