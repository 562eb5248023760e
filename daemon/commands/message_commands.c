/* The commands `show` and `hide`, whose lines are taken literally, without quotes or escapes. */
#include "commands/command.h"
#include "commands/message_request.h"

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

/* Returns the text after the options, or NULL with request->problem set if an option is bad. */
static char *read_options(struct message_request *request, char *rest, bool for_hiding)
{
	for (;;) {
		const char *next = rest + strspn(rest, BLANKS);

		if (next[0] == '-' && next[1] == '-' && strchr(BLANKS, next[2])) {
			take_word(&rest);
			return rest;
		}
		if (next[0] != '-' || !isalpha((unsigned char)next[1]))
			return rest;
		const char *name = take_word(&rest) + 1;

		if (request_set_option(request, name, take_word(&rest), for_hiding))
			return NULL;
	}
}

void run_show(struct session *session, const struct tokens *args)
{
	struct message_request request;

	request_init(&request, session->hub, session->display);
	const char *text = read_options(&request, args->word[1], false);

	if (!text)
		reply_error(session, "-%s (put -- before text that starts with a dash)",
			    request.problem.text);
	else if (request_show(&request, text))
		reply_error(session, "%s", request.problem.text);
	else
		reply_success(session);
}

void run_hide(struct session *session, const struct tokens *args)
{
	struct message_request request;
	char empty[] = "";

	request_init(&request, session->hub, session->display);
	const char *rest = read_options(&request, args->count > 1 ? args->word[1] : empty, true);

	if (rest && rest[strspn(rest, BLANKS)])
		reply_usage(session, "hide");
	else if (!rest || request_hide(&request))
		reply_error(session, "-%s", request.problem.text);
	else
		reply_success(session);
}
