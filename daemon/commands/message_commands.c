/*
 * The commands `show`, `hide`, `ack` and `light`, whose lines are taken literally, without quotes
 * or escapes.
 */
#include "commands/command.h"
#include "commands/option_line.h"
#include "hub/upload.h"

#include <string.h>

void run_show(struct session *session, const struct tokens *args)
{
	struct request request;

	request_init(&request, REQUEST_SHOW, session->hub, session->display);
	request.upload = session->upload;
	char *text = option_line_read(session, &request, args->word[1]);

	if (!text)
		return;
	/* Its NULs have already cut the line short. */
	if (!strncmp(text, "\xff\xfe", 2) || !strncmp(text, "\xfe\xff", 2)) {
		reply_error(session,
			    "text is UTF-16, which a line cannot carry; send UTF-8, or use lcdctl");
		return;
	}
	if (request_show(&request, text)) {
		reply_error(session, "%s", request.failure.text);
		return;
	}
	if (request.content.photo) {
		upload_free(session->upload);
		session->upload = NULL;
	}
	reply_success(session);
}

/* Runs a command that takes options and nothing else. */
static void run_options(struct session *session, const struct tokens *args, const char *name,
			enum request_kind kind, int (*carry_out)(struct request *request))
{
	struct request request;
	char empty[] = "";

	request_init(&request, kind, session->hub, session->display);
	const char *rest =
		option_line_read(session, &request, args->count > 1 ? args->word[1] : empty);

	if (!rest)
		return;
	if (rest[strspn(rest, BLANKS)])
		reply_usage(session, name);
	else if (carry_out(&request))
		reply_error(session, "-%s", request.failure.text);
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
	char *rest = option_line_read(session, &request, args->word[1]);
	const char *word = rest ? option_line_take_word(&rest) : NULL;

	if (!rest || !(rest = option_line_read(session, &request, rest)))
		return;
	if (!word || option_line_take_word(&rest))
		reply_usage(session, "light");
	else if (request_light(&request, word))
		reply_error(session, "%s", request.failure.text);
	else
		reply_success(session);
}
