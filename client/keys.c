/* lcdctl keys: prints the name of each key that is pressed. */
#include "client/key_link.h"
#include "proto/bounds.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void print_keys(struct key_link *keys)
{
	for (const char *event; (event = key_link_next_event(keys, "pressed "));) {
		const char *after_origin = strchr(event, ' ');

		print_sanitised(after_origin ? after_origin + 1 : event);
		putchar('\n');
	}
}

enum outcome run_keys(const struct invocation *invocation)
{
	char request[MAX_LINE + 1];
	struct key_link keys = { invocation, request, .link.fd = -1 };
	/* poll() reports a pipe that has lost its reader, as after `| head -n 1`, unasked. */
	struct pollfd ready[] = { { 0 }, { STDOUT_FILENO, 0, 0 } };
	enum outcome outcome = DONE;

	format_command(invocation, "watch_keys", request, sizeof(request));
	while (!ready[1].revents && !(outcome = key_link_connect(&keys))) {
		print_keys(&keys);
		if (fflush(stdout))
			break;
		key_link_wait(&keys, ready, 2);
	}
	link_close(&keys.link);
	return outcome;
}
