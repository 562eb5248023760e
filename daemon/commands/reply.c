/* Sends replies and errors, and checks the limits on what a client may store. */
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

PRINTF_LIKE(2, 3)
static void reply_limit(struct session *session, const char *format, ...)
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

void reply_json(struct session *session, const char *json)
{
	size_t size = strlen(json) + 1;

	if (size > MAX_GUARANTEED_REPLY && session->hub->reply_bytes >= MAX_SHARED_REPLIES) {
		reply_limit(session,
			    "Too many unread replies (limit %d MiB for all clients together): try "
			    "again later",
			    MAX_SHARED_REPLIES / MIB);
		return;
	}
	char *line = must(malloc(size));

	memcpy(line, json, size);
	line[size - 1] = '\n';
	session->write(session, line, size);
	free(line);
}

bool refuse_if_too_many(struct session *session, int count, int limit, const char *what)
{
	if (count >= limit)
		reply_limit(session, "Too many %s (limit %d): delete or reuse one", what, limit);
	return count >= limit || refuse_if_out_of_memory(session, CLIENT_OBJECT_MEMORY);
}

bool refuse_if_out_of_memory(struct session *session, int added)
{
	assert(session->client);
	int excess = client_memory(session->client) + added - GUARANTEED_CLIENT_MEMORY;
	bool refused = added > 0 && excess > 0 &&
		       session->hub->client_bytes - session->shared_memory + excess >
			       MAX_SHARED_CLIENT_MEMORY;

	if (refused)
		reply_limit(session,
			    "Out of memory (limit %d MiB for all clients together): delete or "
			    "shorten something",
			    MAX_SHARED_CLIENT_MEMORY / MIB);
	return refused;
}

bool refuse_if_over_text_limit(struct session *session, size_t added, size_t removed)
{
	bool refused = added > removed &&
		       (size_t)session->client->text_bytes + added - removed > MAX_CLIENT_TEXT;

	if (refused)
		reply_limit(session,
			    "Too much text (limit 1 MiB for each client): delete or shorten some");
	return refused;
}

bool refuse_if_too_much_text(struct session *session, size_t added, size_t removed)
{
	return refuse_if_over_text_limit(session, added, removed) ||
	       refuse_if_out_of_memory(session, (int)added - (int)removed);
}

struct screen *find_screen_or_refuse(struct session *session, const char *id, const char *refusal)
{
	struct screen *screen = client_find_screen(session->client, id);

	if (!screen)
		reply_error(session, "%s", refusal);
	return screen;
}
