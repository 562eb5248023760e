/* show, follow and hide. */
#include "client/link.h"
#include "proto/bounds.h"
#include "proto/lines.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define RETRY_MS 1000

struct draft {
	char line[MAX_LINE + 1];
	size_t length;
	const char *line_break;
	size_t breaks; /* held back, so that those at the end are dropped */
	bool cut;
};

static void begin(struct draft *draft, const struct call *call)
{
	*draft = (struct draft){ .line_break = call->option[OPTION_ROW] ? " " : LINE_BREAK };
	draft->length = call_write_command(call, "show", draft->line, sizeof(draft->line));
	draft->length += (size_t)sprintf(draft->line + draft->length, " -- ");
}

static void put(struct draft *draft, const char *bytes, size_t size)
{
	draft->cut |= draft->length + size > MAX_LINE;
	if (!draft->cut) {
		memcpy(draft->line + draft->length, bytes, size);
		draft->length += size;
	}
}

/* No byte of the text can end the line, so none of it can become a command. */
static void add_byte(struct draft *draft, char byte)
{
	draft->breaks += byte == '\n';
	if (byte == '\n' || byte == '\r')
		return;
	for (; draft->breaks; draft->breaks--)
		put(draft, draft->line_break, strlen(draft->line_break));
	put(draft, byte ? &byte : " ", 1);
}

static void add_text(struct draft *draft, const char *text)
{
	while (*text)
		add_byte(draft, *text++);
}

enum outcome run_show(const struct call *call)
{
	bool gauge_alone = call->option[OPTION_BAR] || call->option[OPTION_GRAPH];
	struct draft draft;
	int byte;

	begin(&draft, call);
	for (int i = 0; i < call->count; i++) {
		add_text(&draft, i ? " " : "");
		add_text(&draft, call->argument[i]);
	}
	if (!call->count && !(gauge_alone && isatty(STDIN_FILENO)))
		while (!draft.cut && (byte = getchar()) != EOF)
			add_byte(&draft, (char)byte);
	if (draft.cut)
		return complain(
			MISUSED,
			"the text is too long (limit %d bytes, with the options); shorten it",
			MAX_LINE);
	return link_tell(call, draft.line);
}

enum outcome run_hide(const struct call *call)
{
	char line[MAX_LINE + 1];

	call_write_command(call, "hide", line, sizeof(line));
	return link_tell(call, line);
}

struct follower {
	const struct call *call;
	struct link link;
	struct draft latest;
	bool unsent, warned;
	time_t tried_at;
};

/* While the daemon is away only the latest line is kept, and UNREACHABLE is no reason to stop. */
static enum outcome deliver(struct follower *follower, bool last_chance)
{
	enum outcome outcome = DONE;

	if (follower->link.fd < 0 && !last_chance && follower->tried_at == time(NULL))
		return UNREACHABLE;
	if (follower->link.fd < 0)
		outcome = link_open(&follower->link, follower->call, follower->warned);
	if (!outcome)
		outcome = link_ask(&follower->link, follower->latest.line, NULL);
	follower->unsent = follower->warned = outcome;
	if (outcome) {
		follower->tried_at = time(NULL);
		link_close(&follower->link);
	}
	return outcome;
}

static enum outcome take_input(struct follower *follower, struct lines *input, bool *at_end)
{
	enum outcome outcome = DONE;
	size_t room;
	char *space = lines_room(input, &room), *line;
	ssize_t size = space ? read(STDIN_FILENO, space, room) : 0;

	*at_end = size <= 0;
	if (size > 0)
		lines_add(input, (size_t)size);
	while ((!outcome || outcome == UNREACHABLE) &&
	       lines_next(input, *at_end, &line) != LINE_NONE) {
		begin(&follower->latest, follower->call);
		add_text(&follower->latest, line);
		follower->unsent = true;
		outcome = deliver(follower, false);
	}
	return outcome;
}

enum outcome run_follow(const struct call *call)
{
	struct follower follower = { .call = call, .link.fd = -1 };
	enum outcome outcome = DONE;
	struct lines input = { 0 };
	bool at_end = false;

	while (!at_end && (!outcome || outcome == UNREACHABLE)) {
		struct pollfd ready[] = { { STDIN_FILENO, POLLIN, 0 },
					  { follower.link.fd, POLLIN, 0 } };

		poll(ready, 2, follower.unsent ? RETRY_MS : -1);
		if (ready[1].revents) {
			/* The daemon has gone, and may come back empty. A line that expires must
			 * not be revived. */
			link_close(&follower.link);
			follower.unsent = !call->option[OPTION_TTL];
		}
		if (ready[0].revents)
			outcome = take_input(&follower, &input, &at_end);
		else if (follower.unsent)
			outcome = deliver(&follower, false);
	}
	if (follower.unsent && (!outcome || outcome == UNREACHABLE))
		outcome = deliver(&follower, true);
	lines_clear(&input);
	link_close(&follower.link);
	return outcome;
}
