/* lcdctl show, follow and hide: the subcommands that set and remove text messages. */
#include "client/link.h"
#include "proto/bounds.h"
#include "proto/lines.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define RETRY_MS 1000

struct show_command {
	char line[MAX_LINE + 1];
	size_t length;
	const char *line_break;
	size_t pending_breaks; /* added only if text follows, to drop trailing newlines */
	bool truncated;
};

static void begin_command(struct show_command *command, const struct invocation *invocation)
{
	*command =
		(struct show_command){ .line_break =
					       invocation->option[OPTION_ROW] ? " " : LINE_BREAK };
	command->length = format_command(invocation, "show", command->line, sizeof(command->line));
	command->length += (size_t)sprintf(command->line + command->length, " -- ");
}

static void add_raw(struct show_command *command, const char *bytes, size_t size)
{
	command->truncated |= command->length + size > MAX_LINE;
	if (!command->truncated) {
		memcpy(command->line + command->length, bytes, size);
		command->length += size;
	}
}

/*
 * Replaces or drops LF, CR and NUL, each of which would end the protocol line. No part of the text
 * can therefore be taken for another command.
 */
static void add_byte(struct show_command *command, char byte)
{
	if (byte == '\n')
		command->pending_breaks++;
	if (byte == '\n' || byte == '\r')
		return;
	for (; command->pending_breaks; command->pending_breaks--)
		add_raw(command, command->line_break, strlen(command->line_break));
	add_raw(command, byte ? &byte : " ", 1);
}

static void add_text(struct show_command *command, const char *text)
{
	while (*text)
		add_byte(command, *text++);
}

enum outcome run_show(const struct invocation *invocation)
{
	bool has_gauge = invocation->option[OPTION_BAR] || invocation->option[OPTION_GRAPH];
	struct show_command command;
	int byte;

	begin_command(&command, invocation);
	for (int i = 0; i < invocation->count; i++) {
		add_text(&command, i ? " " : "");
		add_text(&command, invocation->argument[i]);
	}
	if (!invocation->count && !(has_gauge && isatty(STDIN_FILENO)))
		while (!command.truncated && (byte = getchar()) != EOF)
			add_byte(&command, (char)byte);
	if (command.truncated)
		return report_error(
			USAGE_ERROR,
			"the text is too long (limit %d bytes, with the options); shorten it",
			MAX_LINE);
	return link_request_once(invocation, command.line);
}

enum outcome run_hide(const struct invocation *invocation)
{
	char line[MAX_LINE + 1];

	format_command(invocation, "hide", line, sizeof(line));
	return link_request_once(invocation, line);
}

struct follower {
	const struct invocation *invocation;
	struct link link;
	struct show_command latest;
	bool unsent, warned;
	time_t failed_at;
};

/*
 * Sends the latest line, and reconnects first if need be. While the daemon is unreachable only that
 * line is kept, and reconnecting is tried once a second, or at once for the final attempt. Callers
 * carry on after UNREACHABLE.
 */
static enum outcome send_latest(struct follower *follower, bool final_attempt)
{
	enum outcome outcome = DONE;

	if (follower->link.fd < 0 && !final_attempt && follower->failed_at == time(NULL))
		return UNREACHABLE;
	if (follower->link.fd < 0)
		outcome = link_open(&follower->link, follower->invocation, follower->warned);
	if (!outcome)
		outcome = link_request(&follower->link, follower->latest.line, NULL);
	follower->unsent = follower->warned = outcome != DONE;
	if (outcome) {
		follower->failed_at = time(NULL);
		link_close(&follower->link);
	}
	return outcome;
}

static enum outcome read_input(struct follower *follower, struct lines *input, bool *at_end)
{
	enum outcome outcome = DONE;
	size_t room;
	char *space = lines_reserve(input, &room), *line;
	ssize_t size = space ? read(STDIN_FILENO, space, room) : 0;

	*at_end = size <= 0;
	if (size > 0)
		lines_add(input, (size_t)size);
	while ((!outcome || outcome == UNREACHABLE) &&
	       lines_next(input, *at_end, &line) != LINE_NONE) {
		begin_command(&follower->latest, follower->invocation);
		add_text(&follower->latest, line);
		follower->unsent = true;
		outcome = send_latest(follower, false);
	}
	return outcome;
}

enum outcome run_follow(const struct invocation *invocation)
{
	struct follower follower = { .invocation = invocation, .link.fd = -1 };
	enum outcome outcome = DONE;
	struct lines input = { 0 };
	bool at_end = false;

	while (!at_end && (!outcome || outcome == UNREACHABLE)) {
		struct pollfd ready[] = { { STDIN_FILENO, POLLIN, 0 },
					  { follower.link.fd, POLLIN, 0 } };

		poll(ready, 2, follower.unsent ? RETRY_MS : -1);
		if (ready[1].revents) {
			/*
			 * The daemon has closed the connection, and may restart without its
			 * messages. Send the line again, unless it has a time to live and so may
			 * have expired.
			 */
			link_close(&follower.link);
			follower.unsent = !invocation->option[OPTION_TTL];
		}
		if (ready[0].revents)
			outcome = read_input(&follower, &input, &at_end);
		else if (follower.unsent)
			outcome = send_latest(&follower, false);
	}
	if (follower.unsent && (!outcome || outcome == UNREACHABLE))
		outcome = send_latest(&follower, true);
	lines_clear(&input);
	link_close(&follower.link);
	return outcome;
}
