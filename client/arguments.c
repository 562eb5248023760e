#include "client/arguments.h"

#include "proto/number.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char *const names[OPTION_COUNT] = { "address", "token-file", "timeout", "json",
						 "display", "id",	  "row",     "priority",
						 "ttl",	    "bar",	  "graph" };

bool arguments_is_word(const char *text)
{
	for (const char *at = text; *at; at++)
		if ((unsigned char)*at <= ' ')
			return false;
	return *text;
}

/* -name, --name and --name=value. Returns the option, or -1. */
static int recognise(const char *word, const char **value)
{
	const char *name = word + 1 + (word[1] == '-');
	size_t length = word[1] == '-' ? strcspn(name, "=") : strlen(name);

	*value = name[length] ? name + length + 1 : NULL;
	if (!strcmp(word, "-a"))
		return OPTION_ADDRESS;
	for (int option = 0; option < OPTION_COUNT; option++)
		if (!strncmp(names[option], name, length) && !names[option][length])
			return option;
	return -1;
}

static const char *shift(struct call *call)
{
	call->count--;
	return *call->argument++;
}

static enum outcome store(struct call *call, int option, const char *value)
{
	double seconds;

	if (option >= OPTION_DISPLAY && (!arguments_is_word(value) || strlen(value) > 200))
		return complain(MISUSED, "--%s takes one short word, with no blanks",
				names[option]);
	if (option == OPTION_TIMEOUT && !number_parse_real(value, 0.001, 86400, &seconds))
		return complain(MISUSED, "--timeout takes a number of seconds");
	if (option == OPTION_TIMEOUT)
		call->timeout_ms = (int)(seconds * 1000);
	call->option[option] = value;
	return DONE;
}

static bool looks_like_an_option(const char *word)
{
	return word[0] == '-' && isalpha((unsigned char)word[1 + (word[1] == '-')]);
}

enum outcome arguments_take_options(struct call *call, unsigned allowed)
{
	while (call->count && looks_like_an_option(call->argument[0])) {
		const char *word = call->argument[0], *value;
		int option = recognise(word, &value);
		bool known = option >= 0 && allowed >> option & 1;

		if (allowed & ALLOW_TEXT && !(known && value) &&
		    (call->count == 1 || !arguments_is_word(word)))
			return DONE;
		if (!known)
			return complain(
				MISUSED,
				"unknown option %s; see lcdctl --help, or put -- before text",
				word);
		shift(call);
		if (option != OPTION_JSON && !value && !call->count)
			return complain(MISUSED, "%s needs a value", word);
		if (store(call, option, option == OPTION_JSON ? "" : value ? value : shift(call)))
			return MISUSED;
	}
	if (call->count && !strcmp(call->argument[0], "--"))
		shift(call);
	return DONE;
}

size_t call_write_command(const struct call *call, const char *verb, char *line, size_t size)
{
	size_t length = (size_t)snprintf(line, size, "%s", verb);

	for (int option = OPTION_DISPLAY; option < OPTION_COUNT; option++)
		if (call->option[option] && length < size)
			length += (size_t)snprintf(line + length, size - length, " -%s %s",
						   names[option], call->option[option]);
	return length;
}
