/*
 * The commands `show`, `hide`, `ack` and `light`, whose lines are taken literally, without quotes
 * or escapes.
 */
#include "commands/command.h"
#include "commands/request.h"

#include <ctype.h>
#include <string.h>

#define BLANKS " \t"

/*
 * Terminates the next word in place and returns it, or NULL if there is none. Moves *rest past the
 * word and the one blank that follows it.
 */
static char *take_word(char **rest)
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

/* Takes `-name value`, `--name value`, `--name=value` or a flag. */
static int take_option(struct request *request, char **rest)
{
	char *name = take_word(rest), *equals;

	name += strspn(name, "-");
	if ((equals = strchr(name, '='))) {
		*equals = '\0';
		return request_set_option(request, name, equals + 1);
	}
	if (request_option_form(request, name, strlen(name)) == OPTION_FLAG)
		return request_set_option(request, name, NULL);
	return request_set_option(request, name, take_word(rest));
}

/* Returns the text after the options, or NULL after sending an error. */
static char *read_options(struct session *session, struct request *request, char *rest)
{
	for (;;) {
		const char *next = rest + strspn(rest, BLANKS);

		if (next[0] == '-' && next[1] == '-' && strchr(BLANKS, next[2])) {
			take_word(&rest);
			return rest;
		}
		if (!is_option(request, next))
			return rest;
		if (take_option(request, &rest))
			break;
	}
	bool may_be_text = request->kind == REQUEST_SHOW &&
			   !request_option_form(request, request->field, strlen(request->field));

	reply_error(session, "-%s%s", request->problem.text,
		    may_be_text ? " (put -- before text that starts with a dash)" : "");
	return NULL;
}

void run_show(struct session *session, const struct tokens *args)
{
	struct request request;

	request_init(&request, REQUEST_SHOW, session->hub, session->display);
	char *text = read_options(session, &request, args->word[1]);

	/* Its NULs have already cut the line short. */
	if (text && (!strncmp(text, "\xff\xfe", 2) || !strncmp(text, "\xfe\xff", 2)))
		reply_error(session,
			    "text is UTF-16, which a line cannot carry; send UTF-8, or use lcdctl");
	else if (text && request_show(&request, text))
		reply_error(session, "%s", request.problem.text);
	else if (text)
		reply_success(session);
}

/* Runs a command that takes options and nothing else. */
static void run_options(struct session *session, const struct tokens *args, const char *name,
			enum request_kind kind, int (*carry_out)(struct request *request))
{
	struct request request;
	char empty[] = "";

	request_init(&request, kind, session->hub, session->display);
	const char *rest = read_options(session, &request, args->count > 1 ? args->word[1] : empty);

	if (!rest)
		return;
	if (rest[strspn(rest, BLANKS)])
		reply_usage(session, name);
	else if (carry_out(&request))
		reply_error(session, "-%s", request.problem.text);
	else
		reply_success(session);
}

void run_hide(struct session *session, const struct tokens *args)
{
	run_options(session, args, "hide", REQUEST_HIDE, request_hide);
}

void run_ack(struct session *session, const struct tokens *args)
{
	run_options(session, args, "ack", REQUEST_ACK, request_ack);
}

/* The options may come before the word or after it. */
void run_light(struct session *session, const struct tokens *args)
{
	struct request request;

	request_init(&request, REQUEST_LIGHT, session->hub, session->display);
	char *rest = read_options(session, &request, args->word[1]);
	const char *word = rest ? take_word(&rest) : NULL;

	if (!rest || !(rest = read_options(session, &request, rest)))
		return;
	if (!word || take_word(&rest))
		reply_usage(session, "light");
	else if (request_light(&request, word))
		reply_error(session, "%s", request.problem.text);
	else
		reply_success(session);
}
