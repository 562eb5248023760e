#include "client/sysinfo/fetcher.h"

#include "client/sysinfo/remote_fields.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define PROGRAM "lcdmux-fetch"
#define FIRST_PAUSE_MS 500
#define LAST_PAUSE_MS 5000
#define STEADY_MS 30000 /* after a run of this length, the pauses start again from the first */
#define MAX_REPORTS_AT_ONCE 256

/* Before it is installed, it is beside lcdctl. */
static char *find_program(void)
{
	char path[PATH_MAX + sizeof(PROGRAM)] = "";
	char *slash =
		readlink("/proc/self/exe", path, PATH_MAX - 1) > 0 ? strrchr(path, '/') : NULL;

	if (slash)
		memcpy(slash + 1, PROGRAM, sizeof(PROGRAM));
	return strdup(slash && !access(path, X_OK) ? path : PKGLIBEXECDIR "/" PROGRAM);
}

static bool is_served(const struct field *field, bool is_for_broker)
{
	return field->type->source && (field->type->source == SOURCE_MQTT) == is_for_broker;
}

bool fetcher_init(struct fetcher *fetcher, const struct fields *pages,
		  const struct servers *servers, bool is_for_broker, char error[FIELD_ERROR_SIZE])
{
	size_t count = 0;

	*fetcher = (struct fetcher){ servers, .fd = -1, .start_due_ms = LLONG_MAX };
	FOR_EACH_FIELD(field, pages)
		count += is_served(field, is_for_broker);
	if (!count)
		return true;
	if (!(fetcher->fields = calloc(count, sizeof(struct field *))) ||
	    !(fetcher->program = find_program()) || access(fetcher->program, X_OK)) {
		snprintf(error, FIELD_ERROR_SIZE,
			 "cannot run " PKGLIBEXECDIR "/" PROGRAM ": %s; install lcdmux again",
			 strerror(errno));
		return false;
	}
	FOR_EACH_FIELD(field, pages)
		if (is_served(field, is_for_broker))
			fetcher->fields[fetcher->count++] = field;
	fetcher->start_due_ms = 0;
	return true;
}

static void stop(struct fetcher *fetcher)
{
	if (!fetcher->pid)
		return;
	kill(fetcher->pid, SIGKILL);
	waitpid(fetcher->pid, NULL, 0);
	close(fetcher->fd);
	fetcher->pid = 0;
	fetcher->fd = -1;
}

void fetcher_clear(struct fetcher *fetcher)
{
	stop(fetcher);
	free(fetcher->fields);
	free(fetcher->program);
	*fetcher = (struct fetcher){ .fd = -1, .start_due_ms = LLONG_MAX };
}

static void take_report(struct fetcher *fetcher, const struct fetch_report *report,
			const struct machine *machine)
{
	for (int i = 0; report->id == ALL_JOBS && i < fetcher->count; i++)
		remote_field_take(fetcher->fields[i], report, machine);
	if (report->id >= 0 && report->id < fetcher->count)
		remote_field_take(fetcher->fields[report->id], report, machine);
}

/* If the program has given a reason before it ended, the fields have logged that one instead. */
static void fail(struct fetcher *fetcher, const char *what, const struct machine *machine)
{
	struct fetch_report report = { ALL_JOBS };

	REPORT_FAILURE(&report, PROGRAM " %s", what);
	stop(fetcher);
	take_report(fetcher, &report, machine);
	if (machine->now_ms - fetcher->started_ms >= STEADY_MS)
		fetcher->pause_ms = 0;
	fetcher->pause_ms = MIN(MAX(2 * fetcher->pause_ms, FIRST_PAUSE_MS), LAST_PAUSE_MS);
	fetcher->start_due_ms =
		machine->reads_once ? LLONG_MAX : machine->now_ms + fetcher->pause_ms;
}

/* Returns a file in memory, at its start, for the caller to close; or NULL. */
static FILE *write_jobs(const struct fetcher *fetcher, const struct machine *machine)
{
	int fd = memfd_create("jobs", MFD_CLOEXEC);
	FILE *file = fd < 0 ? NULL : fdopen(fd, "w");

	if (!file) {
		if (fd >= 0)
			close(fd);
		return NULL;
	}
	for (int i = 0; i < fetcher->count; i++) {
		struct fetch_job job =
			remote_field_job(fetcher->fields[i], fetcher->servers, machine, i);

		fetch_job_write(&job, file);
	}
	if (!fflush(file) && !lseek(fd, 0, SEEK_SET))
		return file;
	fclose(file);
	return NULL;
}

/* A session of its own keeps Ctrl-C from it, which would be logged as a failure. */
static _Noreturn void become_program(const char *program, pid_t parent, int jobs_fd, int reports_fd)
{
	sigset_t none;

	setsid();
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	if (getppid() == parent && dup2(jobs_fd, STDIN_FILENO) >= 0 &&
	    dup2(reports_fd, STDOUT_FILENO) >= 0)
		execl(program, program, (char *)NULL);
	_exit(EXIT_FAILURE);
}

void fetcher_start_if_due(struct fetcher *fetcher, const struct machine *machine)
{
	if (machine->now_ms < fetcher->start_due_ms)
		return;
	FILE *jobs = write_jobs(fetcher, machine);
	int jobs_fd = jobs ? fileno(jobs) : -1, ends[2];
	bool has_sockets = jobs && !socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends);
	pid_t parent = getpid(), pid = has_sockets ? fork() : -1;
	char failure[100];

	if (!pid)
		become_program(fetcher->program, parent, jobs_fd, ends[1]);
	snprintf(failure, sizeof(failure), "cannot be started: %s", strerror(errno));
	if (jobs)
		fclose(jobs);
	if (has_sockets)
		close(ends[1]);
	fetcher->started_ms = machine->now_ms;
	fetcher->start_due_ms = LLONG_MAX;
	if (pid > 0) {
		fetcher->pid = pid;
		fetcher->fd = ends[0];
		return;
	}
	if (has_sockets)
		close(ends[0]);
	fail(fetcher, failure, machine);
}

void fetcher_receive(struct fetcher *fetcher, const struct machine *machine)
{
	for (int i = 0; i < MAX_REPORTS_AT_ONCE; i++) {
		struct fetch_report report;
		ssize_t size = recv(fetcher->fd, &report, sizeof(report), MSG_DONTWAIT);

		if (size < 0 && errno == EAGAIN)
			return;
		if (size != sizeof(report)) {
			fail(fetcher, "has ended, perhaps for lack of memory, and is started again",
			     machine);
			return;
		}
		report.text[sizeof(report.text) - 1] = report.unit[sizeof(report.unit) - 1] = '\0';
		report.failure[sizeof(report.failure) - 1] = '\0';
		take_report(fetcher, &report, machine);
	}
}
