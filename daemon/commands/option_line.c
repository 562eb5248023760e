#include "commands/option_line.h"

#include "commands/command.h"

#include <ctype.h>
#include <string.h>

char *option_line_take_word(char **rest)
{
	char *word = *rest + strspn(*rest, BLANKS), *end = word + strcspn(word, BLANKS);

	*rest = *end ? end + 1 : end;
	*end = '\0';
	return *word ? word : NULL;
}

/*
 * A dash and a letter always start an option, so that a mistyped one is refused. Two dashes start
 * one only if it is known.
 */
static bool is_option(const struct request *request, const char *word)
{
	if (word[0] != '-')
		return false;
	if (word[1] == '-')
		return request_option_form(request, word + 2, strcspn(word + 2, BLANKS "="));
	return isalpha((unsigned char)word[1]);
}

/* Returns the character that closes the quote which this text opens, or 0 if it opens none. */
static char closing_quote(const char *text)
{
	const char *second = *text == '\'' ? strchr(text + 1, '\'') : NULL;

	/* One on its own is an apostrophe, as in the unit 'C. */
	if (second && strchr(BLANKS, second[1]))
		return '\'';
	return *text == '"' ? '"' : '\0';
}

/* Like option_line_take_word(), for one in quotes. Returns NULL if they are not closed. */
static char *take_quoted(char **rest, char quote)
{
	char *word = *rest + 1, *out = word, *in = word;

	for (; *in && *in != quote; in++) {
		in += quote == '"' && in[0] == '\\' && (in[1] == '"' || in[1] == '\\');
		*out++ = *in;
	}
	if (!*in || !strchr(BLANKS, in[1]))
		return NULL;
	*rest = in + 1;
	*out = '\0';
	return word;
}

/* Takes `-name value`, `--name value`, `--name=value` or a flag. Only `set` and `unset` have
 * quotes. */
static int take_option(struct request *request, char **rest)
{
	char *name = *rest + strspn(*rest, BLANKS), *end = name + strcspn(name, BLANKS "=");
	bool has_equals = *end == '=';

	*rest = *end ? end + 1 : end;
	*end = '\0';
	name += strspn(name, "-");
	if (!has_equals && request_option_form(request, name, strlen(name)) == OPTION_FLAG)
		return request_set_option(request, name, NULL);
	if (has_equals && strchr(BLANKS, **rest))
		return request_set_option(request, name, "");
	*rest += strspn(*rest, BLANKS);
	if (!(request->kind & (REQUEST_SET | REQUEST_UNSET)) || !closing_quote(*rest))
		return request_set_option(request, name, option_line_take_word(rest));
	const char *value = take_quoted(rest, closing_quote(*rest));

	if (value)
		return request_set_option(request, name, value);
	return request_fail(
		request, name,
		"%.40s has a quote that is not closed before a blank; write \"a b\", and "
		"\\\" for a quote within it",
		name);
}

char *option_line_read(struct session *session, struct request *request, char *rest)
{
	for (;;) {
		const char *next = rest + strspn(rest, BLANKS);

		if (next[0] == '-' && next[1] == '-' && strchr(BLANKS, next[2])) {
			option_line_take_word(&rest);
			return rest;
		}
		if (!is_option(request, next))
			return rest;
		if (take_option(request, &rest))
			break;
	}
	bool may_be_text = request->kind & (REQUEST_SHOW | REQUEST_SET | REQUEST_UNSET) &&
			   !request_option_form(request, request->field, strlen(request->field));

	reply_error(session, "-%s%s", request->failure.text,
		    may_be_text ? " (put -- before text that starts with a dash)" : "");
	return NULL;
}
