#include "app/process.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

int process_go_to_background(struct problem *problem)
{
	int ends[2];
	char ready;
	pid_t child = pipe2(ends, O_CLOEXEC) ? -1 : fork();

	if (child < 0)
		return problem_set(problem, "cannot go into the background: %s; use -f",
				   strerror(errno));
	close(ends[child > 0]);
	if (child > 0)
		_exit(read(ends[0], &ready, 1) == 1 ? EXIT_SUCCESS : EXIT_FAILURE);
	setsid();
	return ends[1];
}

void process_announce(int fd)
{
	int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);

	for (int standard = STDIN_FILENO; nothing >= 0 && standard <= STDERR_FILENO; standard++)
		dup2(nothing, standard);
	if (nothing > STDERR_FILENO)
		close(nothing);
	/* If the parent has been killed, there is nobody left to tell. */
	(void)!write(fd, "", 1);
	close(fd);
}

static bool has_nothing_to_do(const char *name)
{
	return geteuid() != 0 || !strcmp(name, "root");
}

int process_check_user(const char *name, struct problem *problem)
{
	if (has_nothing_to_do(name) || getpwnam(name))
		return 0;
	return problem_set(problem, "User=%s: there is no such user; add it, or name another",
			   name);
}

int process_become(const char *name, struct problem *problem)
{
	if (has_nothing_to_do(name))
		return 0;
	const struct passwd *user = getpwnam(name);
	uid_t uid = user ? user->pw_uid : 0;
	gid_t gid = user ? user->pw_gid : 0;

	if (!user || initgroups(name, gid) || setgid(gid) || setuid(uid))
		return problem_set(problem, "User=%s: cannot change to this user: %s", name,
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
