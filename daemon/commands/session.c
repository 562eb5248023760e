#include "commands/session.h"

#include "commands/command.h"
#include "hub/report.h"
#include "hub/screenshot.h"
#include "hub/upload.h"

#include <assert.h>
#include <string.h>

void session_begin(struct session *session)
{
	assert(session->hub && session->display && session->write && session->peer);
	session->scene = session->display->scene;
	scene_note_connection(session->scene);
}

static void update_charge(struct session *session)
{
	struct budget *budget = &session->hub->budgets.clients;
	int memory = session->client ? client_memory(session->client) : 0;

	budget_charge(budget, &session->charge, budget_excess(budget, (size_t)memory));
}

void session_forget_key_watcher(struct session *session)
{
	if (session->key_watcher.notify)
		LIST_REMOVE(&session->key_watcher, link);
	session->key_watcher.notify = NULL;
}

void session_end(struct session *session)
{
	if (session->watched)
		LIST_REMOVE(&session->observer, link);
	session->watched = NULL;
	session->report = NULL;
	session_forget_key_watcher(session);
	trigger_free(session->trigger);
	session->trigger = NULL;
	screenshot_request_free(session->screenshot);
	session->screenshot = NULL;
	upload_free(session->upload);
	session->upload = NULL;
	if (session->client)
		hub_note_change(session->hub);
	scene_remove_client(session->scene, session->client);
	session->client = NULL;
	if (session->page_owner)
		page_owner_remove(session->page_owner);
	session->page_owner = NULL;
	session->ended = true;
	update_charge(session);
}

static void send_frame(struct observer *observer, struct display *display)
{
	struct session *session = CONTAINER_OF(observer, struct session, observer);

	if (display != session->watched)
		return;
	session->skipped_frame = session->congested;
	if (!session->congested)
		reply_json(session, report_snapshot(display));
}

void session_watch(struct session *session, struct display *display)
{
	if (!session->watched)
		LIST_INSERT_HEAD(&session->hub->observers, &session->observer, link);
	session->observer.notify = send_frame;
	session->watched = display;
	reply_json(session, report_snapshot(display));
}

void session_send_skipped_frame(struct session *session)
{
	if (session->watched && session->skipped_frame)
		send_frame(&session->observer, session->watched);
}

void session_refuse_long_line(struct session *session)
{
	reply_error(session, "Line too long (limit %d bytes), so it was ignored", MAX_LINE);
}

void session_send_report(struct session *session)
{
	const struct command *command = session->report;

	session->report = NULL;
	if (command)
		command->run(session, &(struct tokens){ 0 });
}

void session_ask_for_report(struct session *session, const struct command *command)
{
	session->report = command;
	session->report_asked = hub_this_moment(session->hub);
}

static void run_handler(struct session *session, const struct command *command,
			const struct tokens *args)
{
	if (command->flags & COMMAND_REPORT)
		session_ask_for_report(session, command);
	else
		command->run(session, args);
	while (session->report && !session->defers_reports)
		session_send_report(session);
	if (!(command->flags & COMMAND_READ_ONLY))
		hub_note_change(session->hub);
}

static void run(struct session *session, const struct command *command, const struct tokens *args)
{
	int count = args->count - 1;

	if (!session->trusted && !(command->flags & COMMAND_UNTRUSTED))
		reply_error(session, "Access denied: send auth TOKEN first");
	else if (!session->client && !(command->flags & COMMAND_WITHOUT_HELLO))
		reply_error(session, "Function returned error \"%s\"", command->name);
	else if (count < command->min || count > command->max)
		reply_usage(session, command->name);
	else
		run_handler(session, command, args);
	update_charge(session);
}

static bool is_literal(const struct command *command)
{
	return command && (command->flags & COMMAND_LITERAL);
}

/*
 * Returns the command that the first word of line names, or NULL. If it is a COMMAND_LITERAL
 * command, also fills in args, with the rest of the line as the one argument.
 */
static const struct command *split_literal(char *line, struct tokens *args)
{
	char *name = line + strspn(line, " \t");
	size_t length = strcspn(name, " \t");
	const struct command *command = command_find(name, length);

	if (is_literal(command)) {
		*args = (struct tokens){ 1, { name, name + length } };
		if (name[length]) {
			args->word[1] = name + length + 1;
			args->count = 2;
		}
	}
	return command;
}

static const struct command *command_at(const char *line)
{
	line += strspn(line, " \t");
	return command_find(line, strcspn(line, " \t\r\n"));
}

bool session_line_continues(const char *line, const char *after_return)
{
	const struct command *command = command_at(line);

	return command && (command->run == run_show || command->run == run_set) &&
	       !command_at(after_return);
}

void session_execute(struct session *session, char *line)
{
	struct tokens args;
	const struct command *command = split_literal(line, &args);

	assert(!session->ended && !session->report);
	session->hub->commands++;
	if (session->client)
		session->client->active_at = hub_now(session->hub);
	if (!is_literal(command) && !tokens_split(line, &args)) {
		reply_error(session, "Could not parse command");
		return;
	}
	/* The name itself may have been quoted. */
	if (!command && args.count)
		command = command_find(args.word[0], strlen(args.word[0]));
	if (command)
		run(session, command, &args);
	else if (!session->trusted)
		reply_error(session, "Access denied: send auth TOKEN first");
	else
		reply_error(session, "Invalid command \"%.40s\"",
			    args.count ? args.word[0] : "(null)");
}
