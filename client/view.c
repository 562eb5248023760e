/* lcdctl view and press: draw the live panel in the terminal, and send key presses to it. */
#include "client/arguments.h"
#include "client/link.h"
#include "client/snapshot.h"
#include "preview/keyboard.h"
#include "preview/terminal.h"

#include <assert.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#define MAX_KEY_LENGTH 200
#define PRESS_SIZE 1024

struct viewer {
	const struct invocation *invocation;
	struct link link;
	int lines_drawn;
};

static void format_press(const struct invocation *invocation, const char *key,
			 char line[PRESS_SIZE])
{
	char verb[2 * MAX_KEY_LENGTH + 16] = "press ";

	assert(strlen(key) <= MAX_KEY_LENGTH);
	arguments_quote(key, verb + strlen(verb));
	format_command(invocation, verb, line, PRESS_SIZE);
}

enum outcome run_press(const struct invocation *invocation)
{
	char line[PRESS_SIZE];
	struct link link;

	for (int i = 0; i < invocation->count; i++)
		if (!arguments_is_word(invocation->argument[i]) ||
		    strlen(invocation->argument[i]) > MAX_KEY_LENGTH)
			return report_error(USAGE_ERROR,
					    "a key's name is one short word, such as Enter");
	enum outcome outcome = link_open(&link, invocation, false);

	for (int i = 0; !outcome && i < invocation->count; i++) {
		format_press(invocation, invocation->argument[i], line);
		outcome = link_request(&link, line, NULL);
	}
	link_close(&link);
	return outcome;
}

static enum outcome forward_keys(struct viewer *viewer, int *keyboard)
{
	char bytes[256], name[KEYBOARD_NAME_SIZE], line[PRESS_SIZE];
	ssize_t size = read(*keyboard, bytes, sizeof(bytes));

	if (size <= 0)
		*keyboard = -1;
	for (ssize_t at = 0; at < size;) {
		at += (ssize_t)keyboard_decode(bytes + at, (size_t)(size - at), name);
		format_press(viewer->invocation, name, line);
		if (*name && link_send(&viewer->link, line))
			return UNREACHABLE;
	}
	return DONE;
}

/*
 * Draws the snapshot in line, and any others already in the link's buffer. Skips the `success`
 * replies to key presses.
 */
static enum outcome draw(struct viewer *viewer, const char *line)
{
	struct preview preview;

	for (; line; line = link_next_line(&viewer->link)) {
		if (!strcmp(line, "success"))
			continue;
		if (link_check_reply(line))
			return REFUSED;
		if (snapshot_parse(line, &preview))
			return UNREACHABLE;
		terminal_show(stdout, &preview, &viewer->lines_drawn);
	}
	return DONE;
}

/*
 * Blocks SIGINT and SIGTERM and returns a descriptor that reports them, so that the loop ends
 * normally and restores the terminal's settings.
 */
static int open_signal_fd(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	return signalfd(-1, &signals, SFD_CLOEXEC);
}

static enum outcome watch(struct viewer *viewer, const char *first)
{
	struct termios saved_termios;
	bool has_keys = keyboard_set_mode(STDIN_FILENO, &saved_termios);
	struct pollfd ready[] = { { open_signal_fd(), POLLIN, 0 },
				  { viewer->link.fd, POLLIN, 0 },
				  { has_keys ? STDIN_FILENO : -1, POLLIN, 0 } };
	enum outcome outcome = draw(viewer, first);

	while (!outcome && !ferror(stdout) && poll(ready, 3, -1) > 0 && !ready[0].revents) {
		if (ready[2].revents)
			outcome = forward_keys(viewer, &ready[2].fd);
		else if (link_fill(&viewer->link))
			outcome = draw(viewer, link_next_line(&viewer->link));
		else
			outcome = link_report_lost(&viewer->link);
	}
	if (has_keys)
		keyboard_restore_mode(STDIN_FILENO, &saved_termios);
	return outcome;
}

enum outcome run_view(const struct invocation *invocation)
{
	struct viewer viewer = { .invocation = invocation };
	enum outcome outcome = link_open(&viewer.link, invocation, false);
	char line[256], *first = NULL;

	format_command(invocation, "watch", line, sizeof(line));
	if (!outcome)
		outcome = link_request(&viewer.link, line, &first);
	if (!outcome)
		outcome = watch(&viewer, first);
	link_close(&viewer.link);
	return outcome;
}
