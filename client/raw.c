/*
 * lcdctl raw: sends protocol lines unchanged and prints the replies. It is like netcat, but uses
 * lcdctl's address, token and exit codes.
 */
#include "client/link.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/*
 * Copies one read of standard input to the daemon. At end of input or on failure, shuts down the
 * sending side of the socket and returns false.
 */
static bool forward_input(struct link *link)
{
	char bytes[1024];
	ssize_t size = read(STDIN_FILENO, bytes, sizeof(bytes));

	if (size > 0 && write(link->fd, bytes, (size_t)size) == size)
		return true;
	shutdown(link->fd, SHUT_WR);
	return false;
}

/*
 * Prints replies until the daemon closes the connection, which it does once it has answered
 * everything that was sent before our side was shut down.
 */
static enum outcome relay(struct link *link, bool reading_stdin)
{
	enum outcome outcome = DONE;

	for (;;) {
		struct pollfd ready[] = { { link->fd, POLLIN, 0 }, { STDIN_FILENO, POLLIN, 0 } };

		if (reading_stdin && poll(ready, 2, -1) > 0 && !ready[0].revents) {
			reading_stdin = forward_input(link);
			continue;
		}
		if (!link_fill(link))
			return errno == EAGAIN ? link_report_lost(link) : outcome;
		for (const char *line; (line = link_next_line(link));) {
			print_reply(line);
			if (!strncmp(line, "huh?", 4))
				outcome = REFUSED;
		}
		fflush(stdout);
	}
}

enum outcome run_raw(const struct invocation *invocation)
{
	struct link link;
	enum outcome outcome = link_open(&link, invocation, false);

	for (int i = 0; !outcome && i < invocation->count; i++)
		dprintf(link.fd, "%s%s", invocation->argument[i],
			i + 1 < invocation->count ? " " : "\n");
	if (!outcome && invocation->count)
		shutdown(link.fd, SHUT_WR);
	if (!outcome)
		outcome = relay(&link, !invocation->count);
	link_close(&link);
	return outcome;
}
