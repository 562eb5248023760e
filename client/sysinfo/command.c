#include "client/sysinfo/command.h"

#include "client/sysinfo/secrets.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define TIMEOUT_S 10
#define MAX_OUTPUT_KIB 64
#define MAX_DRAIN_BYTES (128U << 10)
#define CANNOT_RUN 127 /* the exit status that a shell gives for it */

#define SET_FAILURE(command, ...) \
	snprintf((command)->failure, sizeof((command)->failure), __VA_ARGS__)

struct command *command_new(const char *script, bool keeps_all)
{
	struct command *command = malloc(sizeof(*command));

	if (command)
		*command = (struct command){ .script = script,
					     .output_fd = -1,
					     .error_fd = -1,
					     .deadline_ms = LLONG_MAX,
					     .keeps_all = keeps_all };
	return command;
}

static void close_fd(int *fd)
{
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

/*
 * The shell has not been reaped, so its id is still its own. It may not have its session yet. A
 * program such as timeout makes a process group of its own, which only a search can find. The whole
 * group is killed, since a process that starts during the search may not be listed.
 */
static void kill_session(struct command *command)
{
	kill(command->pid, SIGKILL);
	kill(-command->pid, SIGKILL);
	close_fd(&command->output_fd);
	close_fd(&command->error_fd);
	command->deadline_ms = LLONG_MAX;
	DIR *processes = opendir("/proc");

	for (const struct dirent *entry; processes && (entry = readdir(processes));) {
		pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
		pid_t group = pid > 0 && getsid(pid) == command->pid ? getpgid(pid) : -1;

		if (group > 1) {
			kill(pid, SIGKILL); /* it may be leaving that group just now */
			kill(-group, SIGKILL);
		}
	}
	if (processes)
		closedir(processes);
}

void command_free(struct command *command)
{
	if (command && command->pid)
		kill_session(command);
	if (command)
		whole_text_clear(&command->all);
	free(command);
}

/* A session of its own keeps it from the terminal, and makes it a group that can be killed. */
static _Noreturn void become_shell(const char *script, int output_fd, int error_fd)
{
	sigset_t none;

	setsid();
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	signal(SIGPIPE, SIG_DFL);
	dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
	dup2(output_fd, STDOUT_FILENO);
	dup2(error_fd, STDERR_FILENO);
	execl("/bin/sh", "sh", "-c", script, (char *)NULL);
	_exit(CANNOT_RUN);
}

void command_start(struct command *command, long long now_ms)
{
	int output[2] = { -1, -1 }, errors[2] = { -1, -1 };
	pid_t pid = pipe2(output, O_CLOEXEC) || pipe2(errors, O_CLOEXEC) ? -1 : fork();

	if (!pid)
		become_shell(command->script, output[1], errors[1]);
	command->output = command->errors = (struct first_line){ 0 };
	whole_text_clear(&command->all);
	*command->failure = '\0';
	if (pid < 0) {
		SET_FAILURE(command, "cannot start it: %s", strerror(errno));
		close_fd(&output[0]);
		close_fd(&errors[0]);
	} else {
		command->pid = pid;
		command->deadline_ms = now_ms + TIMEOUT_S * 1000LL;
		fcntl(command->output_fd = output[0], F_SETFL, O_NONBLOCK);
		fcntl(command->error_fd = errors[0], F_SETFL, O_NONBLOCK);
	}
	close_fd(&output[1]);
	close_fd(&errors[1]);
}

/*
 * Both pipes are drained, since the command would block on a full one. One call reads more than a
 * pipe holds, but does not keep up with a flood for ever.
 */
static void drain(struct command *command, int *fd, struct first_line *line, size_t max_kept)
{
	for (size_t limit = line->total + MAX_DRAIN_BYTES; *fd >= 0 && line->total < limit;) {
		ssize_t count = first_line_read(line, *fd);

		if (count < 0)
			return;
		if (!count)
			close_fd(fd);
		if (line->size + line->dropped > max_kept) {
			SET_FAILURE(command,
				    "it printed more than %d KiB, and was ended; only the first "
				    "line is shown",
				    MAX_OUTPUT_KIB);
			kill_session(command);
		} else if (first_line_is_endless(line)) {
			SET_FAILURE(command,
				    "its progress meter printed more than %d MiB, and it was "
				    "ended; switch the meter off",
				    FIRST_LINE_MAX_INPUT_MIB);
			kill_session(command);
		}
	}
}

static void drain_all(struct command *command)
{
	int error =
		command->output_fd < 0 ? 0 : whole_text_read_all(&command->all, command->output_fd);

	if (error == EFBIG) {
		SET_FAILURE(command,
			    "it printed more than " MAX_WHOLE_TEXT_WORDS ", and was ended");
		whole_text_clear(&command->all);
		kill_session(command);
	} else if (error != EAGAIN) {
		close_fd(&command->output_fd);
	}
}

static void explain_status(struct command *command, const siginfo_t *status)
{
	char line[FIRST_LINE_BUFFER], error[160];

	if (*command->failure || (status->si_code == CLD_EXITED && !status->si_status))
		return;
	first_line_text(&command->errors, true, line, sizeof(line));
	secrets_hide(line, command->script, error, sizeof(error));
	SET_FAILURE(command, "it ended with %s %d%s%s",
		    status->si_code == CLD_EXITED ? "status" : "signal", status->si_status,
		    *error ? ": " : "", error);
}

void command_advance(struct command *command, long long now_ms)
{
	siginfo_t status = { 0 };

	if (!command->pid)
		return;
	waitid(P_PID, (id_t)command->pid, &status, WEXITED | WNOHANG | WNOWAIT);
	if (command->keeps_all)
		drain_all(command);
	else
		drain(command, &command->output_fd, &command->output,
		      (size_t)MAX_OUTPUT_KIB * 1024);
	drain(command, &command->error_fd, &command->errors, SIZE_MAX);
	if (status.si_pid) {
		kill_session(command);
		explain_status(command, &status);
		waitpid(command->pid, NULL, 0);
		command->pid = 0;
	} else if (now_ms >= command->deadline_ms) {
		SET_FAILURE(command,
			    "it ran for %d s, and was ended; let a cron job write a file for file: "
			    "instead",
			    TIMEOUT_S);
		kill_session(command);
	}
}
