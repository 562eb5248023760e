/* lcdctl on: runs a command whenever the daemon says that its key was pressed, and confirmed. */
#include "client/arguments.h"
#include "client/key_job.h"
#include "client/key_link.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

struct key_runner {
	struct key_link keys;
	struct key_job job;
	char *const *command;
	int child_fd; /* readable when the command has ended */
};

static enum outcome format_request(const struct invocation *invocation, char line[MAX_LINE + 1])
{
	const char *key = invocation->argument[0], *question = invocation->option[OPTION_CONFIRM];
	char verb[2 * (KEY_NAME_SIZE + MAX_PROMPT) + 32] = "on_key ";

	if (!arguments_is_word(key) || strlen(key) >= KEY_NAME_SIZE)
		return report_error(USAGE_ERROR, "a key's name is one short word, such as F2");
	if (question && (!*question || strlen(question) > MAX_PROMPT))
		return report_error(USAGE_ERROR, "--confirm takes a question of 1 to %d bytes",
				    MAX_PROMPT);
	char *end = arguments_quote(key, verb + strlen(verb));

	end = stpcpy(end, invocation->option[OPTION_REMOTE] ? " any " : " buttons ");
	arguments_quote(question ? question : "", end);
	format_command(invocation, verb, line, MAX_LINE + 1);
	return DONE;
}

/* What cannot be sent is dropped, as it would be out of date once the daemon is back. */
static void show_result(struct key_runner *runner, const char *text)
{
	char line[MAX_PROMPT + 32];

	snprintf(line, sizeof(line), "key_result %s", text);
	if (runner->keys.link.fd >= 0)
		link_send(&runner->keys.link, line);
}

static void pass_on_news(struct key_runner *runner)
{
	struct key_job *job = &runner->job;

	if (!*job->news)
		return;
	if (job->has_failed)
		report_error(DONE, "%s: %s", runner->keys.invocation->argument[0], job->news);
	show_result(runner, job->news);
	*job->news = '\0';
}

static void take_presses(struct key_runner *runner)
{
	while (key_link_next_event(&runner->keys, "run ")) {
		if (runner->job.pid)
			show_result(runner, "Still running");
		else
			key_job_start(&runner->job, runner->command);
		pass_on_news(runner);
	}
}

static void wait_for_work(struct key_runner *runner)
{
	struct pollfd ready[] = { { 0 },
				  { runner->child_fd, POLLIN, 0 },
				  { runner->job.output_fd, POLLIN, 0 },
				  { runner->job.error_fd, POLLIN, 0 } };
	struct signalfd_siginfo unused;

	key_link_wait(&runner->keys, ready, 4);
	(void)!read(runner->child_fd, &unused, sizeof(unused));
	key_job_advance(&runner->job);
	pass_on_news(runner);
}

/* If SIGCHLD were inherited as ignored, the command's status would be lost. */
static int open_child_fd(void)
{
	sigset_t signals;

	signal(SIGCHLD, SIG_DFL);
	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	return signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
}

enum outcome run_on(const struct invocation *invocation)
{
	char request[MAX_LINE + 1];
	struct key_runner runner = { { invocation, request, .link.fd = -1 },
				     { .output_fd = -1, .error_fd = -1 },
				     invocation->argument + 1 };
	enum outcome outcome;

	runner.command += !strcmp(runner.command[0], "--");
	if (!runner.command[0] || runner.command[0][0] == '-')
		return report_error(USAGE_ERROR,
				    "give a command after the key, and the options before it");
	if (format_request(invocation, request))
		return USAGE_ERROR;
	runner.child_fd = open_child_fd();
	while (!(outcome = key_link_connect(&runner.keys)) || outcome == UNREACHABLE) {
		take_presses(&runner);
		wait_for_work(&runner);
	}
	close(runner.child_fd);
	key_job_close(&runner.job);
	link_close(&runner.keys.link);
	return outcome;
}
