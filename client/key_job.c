#include "client/key_job.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define MAX_READS 32 /* more than empty a pipe, but too few to keep up with a flood for ever */
#define FAILED "Failed: "

static void close_pipe(int *fd)
{
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

void key_job_close(struct key_job *job)
{
	close_pipe(&job->output_fd);
	close_pipe(&job->error_fd);
}

/* Undoes what lcdctl has done to its own signals. Returns 0 or an errno. */
static int spawn(pid_t *pid, char *const *argv, int output_fd, int error_fd)
{
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t signals;

	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_adddup2(&files, output_fd, STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&files, error_fd, STDERR_FILENO);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
	sigemptyset(&signals);
	posix_spawnattr_setsigmask(&attributes, &signals);
	sigaddset(&signals, SIGPIPE);
	posix_spawnattr_setsigdefault(&attributes, &signals);
	int error = posix_spawnp(pid, argv[0], &files, &attributes, argv, environ);

	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&files);
	return error;
}

/* The pipes of the last run stay open until now, as its background children may still print. */
void key_job_start(struct key_job *job, char *const *argv)
{
	int output[2] = { -1, -1 }, errors[2] = { -1, -1 };
	pid_t pid = 0;

	key_job_close(job);
	int error = pipe2(output, O_CLOEXEC) || pipe2(errors, O_CLOEXEC)
			    ? errno
			    : spawn(&pid, argv, output[1], errors[1]);

	*job = (struct key_job){ error ? 0 : pid, output[0], errors[0], .has_failed = error };
	close_pipe(&output[1]);
	close_pipe(&errors[1]);
	fcntl(job->output_fd, F_SETFL, O_NONBLOCK);
	fcntl(job->error_fd, F_SETFL, O_NONBLOCK);
	if (error)
		snprintf(job->news, sizeof(job->news), FAILED "%.100s: %s", argv[0],
			 strerror(error));
}

static void read_pipe(int *fd, struct first_line *line)
{
	ssize_t count = 1;

	for (int i = 0; *fd >= 0 && count > 0 && i < MAX_READS; i++)
		if (!(count = first_line_read(line, *fd)))
			close_pipe(fd);
}

static void explain_failure(struct key_job *job, int status)
{
	char *reason = stpcpy(job->news, FAILED);
	size_t size = sizeof(job->news) - strlen(FAILED);

	first_line_text(&job->errors, true, reason, size);
	if (!*reason && WIFSIGNALED(status))
		snprintf(reason, size, "signal %d", WTERMSIG(status));
	else if (!*reason)
		snprintf(reason, size, "status %d", WEXITSTATUS(status));
	job->has_failed = true;
}

void key_job_advance(struct key_job *job)
{
	int status = 0;
	bool has_ended = job->pid && waitpid(job->pid, &status, WNOHANG) == job->pid;

	read_pipe(&job->output_fd, &job->output);
	read_pipe(&job->error_fd, &job->errors);
	if (job->pid && !job->has_given_line) {
		first_line_text(&job->output, has_ended, job->news, sizeof(job->news));
		job->has_given_line = *job->news;
	}
	if (has_ended)
		job->pid = 0;
	if (status)
		explain_failure(job, status);
}
