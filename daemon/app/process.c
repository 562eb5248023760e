#include "app/process.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

int process_daemonise(struct failure *failure)
{
	int pipe_fds[2];
	char ready;
	pid_t child = -1;

	if (!pipe2(pipe_fds, O_CLOEXEC))
		child = fork();
	if (child < 0)
		return failure_set(failure, "cannot go into the background: %s; use -f",
				   strerror(errno));
	if (child > 0) {
		close(pipe_fds[1]);
		_exit(read(pipe_fds[0], &ready, 1) == 1 ? EXIT_SUCCESS : EXIT_FAILURE);
	}
	close(pipe_fds[0]);
	setsid();
	return pipe_fds[1];
}

void process_report_ready(int fd)
{
	int null_fd = open("/dev/null", O_RDWR | O_CLOEXEC);

	for (int standard_fd = STDIN_FILENO; null_fd >= 0 && standard_fd <= STDERR_FILENO;
	     standard_fd++)
		dup2(null_fd, standard_fd);
	if (null_fd > STDERR_FILENO)
		close(null_fd);
	/* The write fails only if the parent has been killed, which does no harm. */
	(void)!write(fd, "", 1);
	close(fd);
}

static bool keeps_current_user(const char *name)
{
	return geteuid() != 0 || !strcmp(name, "root");
}

int process_check_user(const char *name, struct failure *failure)
{
	if (keeps_current_user(name) || getpwnam(name))
		return 0;
	return failure_set(failure, "User=%s: there is no such user; add it, or name another",
			   name);
}

int process_drop_privileges(const char *name, struct failure *failure)
{
	if (keeps_current_user(name))
		return 0;
	const struct passwd *user = getpwnam(name);
	uid_t uid = user ? user->pw_uid : 0;
	gid_t gid = user ? user->pw_gid : 0;

	if (!user || initgroups(name, gid) || setgid(gid) || setuid(uid))
		return failure_set(failure, "User=%s: cannot change to this user: %s", name,
				   strerror(errno));
	return 0;
}

void process_raise_file_limit(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit))
		return;
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);
}
