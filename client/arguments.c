#include "client/arguments.h"

#include "proto/flatten.h"
#include "proto/number.h"
#include "proto/reading.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define MAX_VALUE 200

enum value_kind { VALUE_ANY, VALUE_NONE, VALUE_WORD, VALUE_READING };

static const struct {
	const char *name;
	enum value_kind value;
} options[OPTION_COUNT] = {
	[OPTION_ADDRESS] = { "address" },
	[OPTION_TOKEN_FILE] = { "token-file" },
	[OPTION_TIMEOUT] = { "timeout" },
	[OPTION_JSON] = { "json", VALUE_NONE },
	[OPTION_INTERVAL] = { "interval" },
	[OPTION_FAHRENHEIT] = { "fahrenheit", VALUE_NONE },
	[OPTION_PAGES] = { "pages" },
	[OPTION_ONCE] = { "once", VALUE_NONE },
	[OPTION_INVERT] = { "invert", VALUE_NONE },
	[OPTION_PICK] = { "pick" },
	[OPTION_CONFIRM] = { "confirm" },
	[OPTION_REMOTE] = { "remote", VALUE_NONE },
	[OPTION_DISPLAY] = { "display", VALUE_WORD },
	[OPTION_ID] = { "id", VALUE_WORD },
	[OPTION_ROW] = { "row", VALUE_WORD },
	[OPTION_SEVERITY] = { "severity", VALUE_WORD },
	[OPTION_PRIORITY] = { "priority", VALUE_WORD },
	[OPTION_TTL] = { "ttl", VALUE_WORD },
	[OPTION_BAR] = { "bar", VALUE_READING },
	[OPTION_GRAPH] = { "graph", VALUE_READING },
	[OPTION_MIN] = { "min", VALUE_READING },
	[OPTION_MAX] = { "max", VALUE_READING },
	[OPTION_HEIGHT] = { "height", VALUE_WORD },
	[OPTION_SIZE] = { "size", VALUE_WORD },
	[OPTION_ALL] = { "all", VALUE_NONE },
	[OPTION_PAGE] = { "page" },
	[OPTION_DURATION] = { "duration" },
	[OPTION_LEVEL] = { "level" },
};

bool arguments_is_word(const char *text)
{
	for (const char *at = text; *at; at++)
		if ((unsigned char)*at <= ' ')
			return false;
	return *text;
}

char *arguments_quote(const char *text, char *out)
{
	*out++ = '"';
	for (; *text; text++) {
		if (strchr("\"\\\n\r", *text))
			*out++ = '\\';
		*out++ = (char)(*text == '\n' ? 'n' : *text == '\r' ? 'r' : *text);
	}
	return stpcpy(out, "\"");
}

static const char *skip_dashes(const char *word)
{
	return word[1] == '-' ? word + 2 : word + 1;
}

/* The options that a value remembers are numbered after the others. */
#define FIRST_VALUE_OPTION OPTION_COUNT

/*
 * Recognises -name, --name and --name=value. Returns the option, or -1 if it is not allowed. Sets
 * *value to the text after the equals sign, or to NULL.
 */
static int find_option(const char *word, unsigned allowed, const char **value)
{
	const char *name = skip_dashes(word);
	size_t length = word[1] == '-' ? strcspn(name, "=") : strlen(name);

	*value = name[length] ? name + length + 1 : NULL;
	if (!strcmp(word, "-a"))
		return OPTION_ADDRESS;
	if (allowed & ALLOW_VALUE && value_option_find(name, length) >= 0)
		return FIRST_VALUE_OPTION + value_option_find(name, length);
	for (int option = 0; option < OPTION_COUNT; option++)
		if (!strncmp(options[option].name, name, length) && !options[option].name[length])
			return allowed >> option & 1 ? option : -1;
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

	if (options[option].value == VALUE_WORD &&
	    (!arguments_is_word(value) || strlen(value) > MAX_VALUE))
		return report_error(USAGE_ERROR, "--%s takes one short word, with no blanks",
				    options[option].name);
	if (options[option].value == VALUE_READING &&
	    (!value[strspn(value, " \t\r\n")] || strlen(value) > MAX_VALUE))
		return report_error(USAGE_ERROR,
				    "--%s takes a number, such as 62, 45.5 or 62%%, not \"%.40s\"",
				    options[option].name, value);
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
		int option = find_option(word, allowed, &value);
		bool known = option >= 0;

		if (allowed & ALLOW_TEXT && !(known && value) &&
		    (invocation->count == 1 || !arguments_is_word(word)))
			return DONE;
		if (!known)
			return report_error(
				USAGE_ERROR,
				"unknown option %s; see lcdctl --help, or put -- before text",
				word);
		shift_argument(invocation);
		if (option < FIRST_VALUE_OPTION && options[option].value == VALUE_NONE) {
			value = "";
		} else if (!value) {
			if (!invocation->count)
				return report_error(USAGE_ERROR, "%s needs a value", word);
			value = shift_argument(invocation);
		}
		if (option >= FIRST_VALUE_OPTION)
			invocation->value_option[option - FIRST_VALUE_OPTION] = value;
		else if (set_option(invocation, option, value))
			return USAGE_ERROR;
	}
	if (invocation->count && !strcmp(invocation->argument[0], "--"))
		shift_argument(invocation);
	return DONE;
}

/* Writes a value as one word of a protocol line, which takes at most 2 * MAX_VALUE + 1 bytes. */
static void make_word(const char *value, char *word)
{
	char plain[MAX_VALUE + 1];

	snprintf(plain, sizeof(plain), "%s", value);
	flatten_output(plain);
	for (const char *at = *plain ? plain : " "; *at; at++) {
		if ((unsigned char)*at > ' ')
			*word++ = *at;
		else
			word = stpcpy(word, NO_BREAK_SPACE_UTF8);
	}
	*word = '\0';
}

size_t format_command(const struct invocation *invocation, const char *verb, char *line,
		      size_t size)
{
	size_t length = (size_t)snprintf(line, size, "%s", verb);
	char word[2 * MAX_VALUE + 1];

	for (int option = OPTION_DISPLAY; option < OPTION_COUNT && length < size; option++) {
		const char *value = invocation->option[option];

		if (!value)
			continue;
		if (options[option].value == VALUE_READING) {
			make_word(value, word);
			value = word;
		}
		length += (size_t)snprintf(line + length, size - length, " -%s%s%s",
					   options[option].name, *value ? " " : "", value);
	}
	return length;
}
