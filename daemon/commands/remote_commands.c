/* Commands for looking at the daemon and its panels from afar, and for authenticating. */
#include "commands/command.h"
#include "hub/report.h"
#include "hub/screenshot.h"
#include "hub/shared_status.h"

#include <stdlib.h>
#include <string.h>

#define MAX_WRONG_TOKENS 3

void run_status(struct session *session, const struct tokens *args)
{
	reply_report(session, shared_status_get(session->hub, session->report_asked));
}

void run_history(struct session *session, const struct tokens *args)
{
	char *history = report_history(session->hub);

	reply_json(session, history);
	free(history);
}

void run_snapshot(struct session *session, const struct tokens *args)
{
	struct display *display = find_display_or_refuse(session, args, 1);

	if (display)
		reply_json(session, report_snapshot(display));
}

static bool request_screenshot(struct session *session, const struct tokens *args)
{
	const struct display *display = find_display_or_refuse(session, args, 1);
	struct failure failure;

	if (!display)
		return false;
	session->screenshot =
		screenshot_request_new(session->hub, display, SCREENSHOT_LINE, &failure);
	if (!session->screenshot)
		reply_error(session, "%s", failure.text);
	return session->screenshot;
}

/* This runs for the command's line, and then in each of its turns until the picture is encoded. */
void run_screenshot_command(struct session *session, const struct tokens *args)
{
	static const char name[] = "screenshot";
	struct shared_report *line = NULL;

	if (session->screenshot)
		line = screenshot_advance(session->screenshot);
	else if (!request_screenshot(session, args))
		return;
	if (!line) {
		session_ask_for_report(session, command_find(name, strlen(name)));
		return;
	}
	reply_report(session, line);
	screenshot_request_free(session->screenshot);
	session->screenshot = NULL;
}

void run_watch(struct session *session, const struct tokens *args)
{
	struct display *display = find_display_or_refuse(session, args, 1);

	if (display)
		session_watch(session, display);
}

void run_auth(struct session *session, const struct tokens *args)
{
	const struct access *access = &session->hub->config->access;
	char *token = args->word[1] + strspn(args->word[1], " \t");

	token[strcspn(token, " \t")] = '\0';
	if (access->token[0] ? access_token_matches(access, token) : session->trusted) {
		session->trusted = true;
		session->gave_token = access->token[0] != '\0';
		reply_success(session);
		return;
	}
	reply_error(session, "Wrong token: send the word in the daemon's TokenFile");
	if (++session->wrong_tokens == MAX_WRONG_TOKENS)
		session_end(session);
}
