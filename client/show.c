/* lcdctl show, hide, ack and light: the subcommands that send one change. */
#include "client/show.h"

#include "client/charset.h"
#include "client/link.h"
#include "proto/encoding.h"
#include "proto/flatten.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Far more than a message can hold, because most of a progress meter's output is overwritten. */
#define MAX_INPUT (4 * MIB)

bool show_format(const struct invocation *invocation, char *text, char line[MAX_LINE + 1])
{
	size_t length = format_command(invocation, "show", line, MAX_LINE + 1);

	length += (size_t)sprintf(line + length, " -- ");
	flatten_output(text);
	for (; *text; text++) {
		const char *bytes = *text == '\n' ? LINE_BREAK : text;
		size_t size = *text == '\n' ? strlen(LINE_BREAK) : 1;

		if (length + size > MAX_LINE)
			break;
		memcpy(line + length, bytes, size);
		length += size;
	}
	line[length] = '\0';
	return !*text;
}

/* Returns text that the caller frees with free(), or NULL after printing an error. */
static char *decode(const char *bytes, size_t size)
{
	char name[CHARSET_NAME_SIZE];
	const char *charset = charset_of_locale(name);
	char *text = encoding_read_message(bytes, size, charset);

	if (!text)
		report_error(USAGE_ERROR,
			     "the input is not text in %s; for a picture, use lcdctl image",
			     charset ? charset : "UTF-8");
	return text;
}

char *show_join_arguments(const struct invocation *invocation)
{
	char *text = NULL;
	size_t size;
	FILE *out = open_memstream(&text, &size);

	for (int i = 0; out && i < invocation->count; i++)
		fprintf(out, "%s%s", i ? " " : "", invocation->argument[i]);
	if (!out || fclose(out)) {
		report_error(USAGE_ERROR, "out of memory");
		return NULL;
	}
	char *decoded = decode(text, size);

	free(text);
	return decoded;
}

static enum outcome report_too_long(void)
{
	return report_error(USAGE_ERROR,
			    "the text is too long (limit %d bytes, with the options); shorten it",
			    MAX_LINE);
}

/* Returns text that the caller frees with free(), or NULL after printing an error. */
static char *read_input(void)
{
	char *bytes = malloc(MAX_INPUT), *text = NULL;
	size_t size = bytes ? fread(bytes, 1, MAX_INPUT, stdin) : MAX_INPUT;

	if (size == MAX_INPUT)
		report_too_long();
	else
		text = decode(bytes, size);
	free(bytes);
	return text;
}

enum outcome run_show(const struct invocation *invocation)
{
	bool needs_no_text = invocation->option[OPTION_BAR] || invocation->option[OPTION_GRAPH] ||
			     invocation->option[OPTION_SEVERITY];
	bool reads_input = !invocation->count && !(needs_no_text && isatty(STDIN_FILENO));
	char *text = reads_input ? read_input() : show_join_arguments(invocation);
	char line[MAX_LINE + 1];

	if (!text)
		return USAGE_ERROR;
	bool fits = show_format(invocation, text, line);

	free(text);
	return fits ? link_request_once(invocation, line) : report_too_long();
}

static enum outcome send_options(const struct invocation *invocation, const char *verb)
{
	char line[MAX_LINE + 1];

	format_command(invocation, verb, line, sizeof(line));
	return link_request_once(invocation, line);
}

enum outcome run_hide(const struct invocation *invocation)
{
	return send_options(invocation, "hide");
}

enum outcome run_ack(const struct invocation *invocation)
{
	return send_options(invocation, "ack");
}

enum outcome run_light(const struct invocation *invocation)
{
	const char *word = invocation->argument[0];
	char verb[32];

	if (strcasecmp(word, "on") != 0 && strcasecmp(word, "off") != 0 &&
	    strcasecmp(word, "auto") != 0 && strcasecmp(word, "toggle") != 0)
		return report_error(USAGE_ERROR,
				    "usage: lcdctl light [OPTION]... on|off|auto|toggle");
	snprintf(verb, sizeof(verb), "light %s", word);
	return send_options(invocation, verb);
}
