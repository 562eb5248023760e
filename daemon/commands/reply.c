/* Sends replies and errors. */
#include "commands/command.h"
#include "util/log.h"

#include <assert.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define MAX_REPLY_LENGTH (2 * MAX_LINE + 128)

/* Overwrites the terminating NUL of line with the line feed. */
static void send_line(struct session *session, char *line)
{
	size_t size = 0;

	for (; line[size]; size++)
		if ((unsigned char)line[size] < ' ' && line[size] != '\t')
			line[size] = ' ';
	line[size] = '\n';
	session->write(session, line, size + 1);
}

void reply(struct session *session, const char *format, ...)
{
	char line[MAX_REPLY_LENGTH];
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	send_line(session, line);
}

PRINTF_LIKE(3, 0)
static void refuse(struct session *session, enum log_topic topic, const char *format, va_list args)
{
	char reason[1024];

	vsnprintf(reason, sizeof(reason), format, args);
	session->hub->refusals++;
	log_peer(session->trusted ? topic : TOPIC_ACCESS, REPORT_WARNING,
		 "refused a command from %s: %.200s", session->peer, reason);
	reply(session, "huh? %s", reason);
}

void reply_error(struct session *session, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	refuse(session, TOPIC_BAD_REQUEST, format, args);
	va_end(args);
}

void reply_limit(struct session *session, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	refuse(session, TOPIC_LIMIT, format, args);
	va_end(args);
}

void reply_usage(struct session *session, const char *name)
{
	const struct command *command = command_find(name, strlen(name));

	assert(command);
	reply_error(session, "Usage: %s%s%s", name, *command->usage ? " " : "", command->usage);
}

void reply_success(struct session *session)
{
	static const char line[] = "success\n";

	session->write(session, line, sizeof(line) - 1);
}

static bool refuse_if_too_much_unread(struct session *session, size_t size)
{
	const struct budget *budget = &session->hub->budgets.replies;
	bool refused = budget_excess(budget, size) && budget_is_spent(budget);

	if (refused)
		reply_limit(session,
			    "Too many unread replies (limit %d MiB for all clients together): try "
			    "again later",
			    budget_limit_mib(budget));
	return refused;
}

void reply_json(struct session *session, const char *json)
{
	size_t size = strlen(json) + 1;

	if (refuse_if_too_much_unread(session, size))
		return;
	char *line = must(malloc(size));

	memcpy(line, json, size);
	line[size - 1] = '\n';
	session->write(session, line, size);
	free(line);
}

void reply_report(struct session *session, struct shared_report *report)
{
	if (refuse_if_too_much_unread(session, report->size))
		return;
	if (session->write_report)
		session->write_report(session, report);
	else
		session->write(session, report->bytes, report->size);
}

struct screen *find_screen_or_refuse(struct session *session, const char *id, const char *refusal)
{
	struct screen *screen = client_find_screen(session->client, id);

	if (!screen)
		reply_error(session, "%s", refusal);
	return screen;
}

struct display *find_display_or_refuse(struct session *session, const struct tokens *args,
				       int first)
{
	static const char *const spellings[] = { "-display", "--display", NULL };
	struct failure failure;

	if (args->count == first)
		return session->display;
	if (args->count != first + 2 || name_index(spellings, args->word[first]) < 0) {
		reply_usage(session, args->word[0]);
		return NULL;
	}
	struct display *display = hub_find_display(session->hub, args->word[first + 1], &failure);

	if (!display)
		reply_error(session, "%s", failure.text);
	return display;
}
