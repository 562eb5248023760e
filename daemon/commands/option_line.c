#include "commands/option_line.h"

#include "commands/command.h"

#include <ctype.h>
#include <string.h>

/* For words this short, loops are quicker than strspn() and strcspn(). */
static bool ends_word(char c)
{
	return !c || c == ' ' || c == '\t';
}

static char *skip_blanks(char *text)
{
	while (*text && ends_word(*text))
		text++;
	return text;
}

/* Returns the first blank, NUL or `stop`. */
static char *skip_word(char *text, char stop)
{
	while (!ends_word(*text) && *text != stop)
		text++;
	return text;
}

char *option_line_take_word(char **rest)
{
	char *word = skip_blanks(*rest), *end = skip_word(word, '\0');

	*rest = *end ? end + 1 : end;
	*end = '\0';
	return *word ? word : NULL;
}

/*
 * A dash and a letter always start an option, so that a mistyped one is refused. Two dashes start
 * one only if it is known.
 */
static bool is_option(const struct request *request, char *word)
{
	if (word[0] != '-')
		return false;
	if (word[1] == '-')
		return request_option_form(request, word + 2,
					   (size_t)(skip_word(word, '=') - word - 2));
	return isalpha((unsigned char)word[1]);
}

/* Returns the character that closes the quote which this text opens, or 0 if it opens none. */
static char closing_quote(const char *text)
{
	const char *second = *text == '\'' ? strchr(text + 1, '\'') : NULL;

	/* One on its own is an apostrophe, as in the unit 'C. */
	if (second && ends_word(second[1]))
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
	if (!*in || !ends_word(in[1]))
		return NULL;
	*rest = in + 1;
	*out = '\0';
	return word;
}

/* Takes `-name value`, `--name value`, `--name=value` or a flag. Only `set` and `unset` have
 * quotes. */
static int take_option(struct request *request, char **rest)
{
	char *name = skip_blanks(*rest), *end = skip_word(name, '=');
	bool has_equals = *end == '=';

	*rest = *end ? end + 1 : end;
	*end = '\0';
	while (*name == '-')
		name++;
	if (!has_equals && request_option_form(request, name, (size_t)(end - name)) == OPTION_FLAG)
		return request_set_option(request, name, NULL);
	if (has_equals && ends_word(**rest))
		return request_set_option(request, name, "");
	*rest = skip_blanks(*rest);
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
		char *next = skip_blanks(rest);

		if (next[0] == '-' && next[1] == '-' && ends_word(next[2])) {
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
