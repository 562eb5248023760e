/* lcdctl sysinfo: keeps a status page on the panel, and outlasts the daemon's restarts. */
#include "client/sysinfo/netlink.h"
#include "client/sysinfo/page_link.h"
#include "proto/number.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/signalfd.h>
#include <time.h>
#include <unistd.h>

#define DEFAULT_INTERVAL_MS 2000
#define FIRST_INTERVAL_MS 250 /* a rate is unknown until the second sample */
#define RETRY_MS 1000
#define THREAD_WAIT_MS 50
#define ROUTE_SETTLE_MS 200 /* changes to the network come in bursts */

struct sysinfo {
	const struct invocation *invocation;
	int route_watch;
	int signal_fd; /* -1 unless a field runs commands */
	bool has_news; /* from a command or a sensor */
	struct machine machine;
	struct page_link page;
	bool warned; /* that the daemon cannot be reached */
	long long sample_due_ms, route_due_ms, connect_due_ms;
	struct fields fields;
};

/* Returns whether it has taken a sample. */
static bool read_machine(struct sysinfo *sysinfo)
{
	struct machine *machine = &sysinfo->machine;
	bool is_sample_due = machine->now_ms >= sysinfo->sample_due_ms;

	machine->wall_time = (time_t)(clock_ms(CLOCK_REALTIME) / 1000);
	sysinfo->has_news = false;
	if (machine->now_ms >= sysinfo->route_due_ms ||
	    (sysinfo->route_watch < 0 && is_sample_due)) {
		netlink_watch_clear(sysinfo->route_watch);
		route_find(&machine->route, NULL);
		machine->network_version++;
		sysinfo->route_due_ms = NEVER_MS;
	}
	if (!is_sample_due) {
		fields_update_text(&sysinfo->fields, machine);
		return false;
	}
	fields_sample(&sysinfo->fields, machine);
	sysinfo->sample_due_ms =
		machine->now_ms +
		(sysinfo->sample_due_ms ? sysinfo->machine.interval_ms : FIRST_INTERVAL_MS);
	return true;
}

static enum outcome connect_if_due(struct sysinfo *sysinfo)
{
	if (sysinfo->machine.now_ms < sysinfo->connect_due_ms)
		return DONE;
	char name[FIELD_TEXT_SIZE] = "";

	gethostname(name, sizeof(name) - 1);
	enum outcome outcome = page_link_open(&sysinfo->page, sysinfo->invocation, name,
					      sysinfo->fields.priority, sysinfo->warned);

	if (outcome)
		return outcome;
	sysinfo->warned = sysinfo->page.link.quiet = false;
	sysinfo->connect_due_ms = NEVER_MS;
	return DONE;
}

static void disconnect(struct sysinfo *sysinfo)
{
	page_link_close(&sysinfo->page);
	sysinfo->warned = true;
	sysinfo->connect_due_ms = clock_ms(CLOCK_MONOTONIC) + RETRY_MS;
}

static long long next_due_ms(const struct sysinfo *sysinfo)
{
	long long due_ms = MIN(MIN(sysinfo->sample_due_ms, sysinfo->route_due_ms),
			       MIN(sysinfo->connect_due_ms, page_link_due_ms(&sysinfo->page)));

	return sysinfo->has_news ? 0 : MIN(due_ms, fields_deadline_ms(&sysinfo->fields));
}

/* Commands are in sessions of their own, so a signal that ends us has to end them first. */
static void watch_signals(struct sysinfo *sysinfo)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	signal(SIGCHLD, SIG_DFL);
	for (const int *number = (const int[]){ SIGHUP, SIGINT, SIGTERM, 0 }; *number; number++) {
		struct sigaction action;

		if (!sigaction(*number, NULL, &action) && action.sa_handler != SIG_IGN)
			sigaddset(&signals, *number);
	}
	if ((sysinfo->signal_fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK)) >= 0)
		sigprocmask(SIG_BLOCK, &signals, NULL);
}

static void take_signal(struct sysinfo *sysinfo)
{
	struct signalfd_siginfo info;
	sigset_t none;

	if (read(sysinfo->signal_fd, &info, sizeof(info)) < 0 || info.ssi_signo == SIGCHLD)
		return;
	fields_clear(&sysinfo->fields);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	raise((int)info.ssi_signo);
}

/* Waits for one thing to happen, or until wake_ms at the latest. */
static enum outcome wait_once(struct sysinfo *sysinfo, long long wake_ms)
{
	struct page_link *page = &sysinfo->page;
	bool is_route_due = sysinfo->route_due_ms != NEVER_MS;
	enum { DAEMON, NETWORK, SIGNALS, FIRST_FIELD };
	struct pollfd ready[FIRST_FIELD + MAX_FIELD_FDS] = {
		[DAEMON] = { page->link.fd,
			     page_link_awaits_events(page) ? POLLIN | POLLRDHUP : POLLRDHUP },
		[NETWORK] = { is_route_due ? -1 : sysinfo->route_watch, POLLIN },
		[SIGNALS] = { sysinfo->signal_fd, POLLIN },
	};
	nfds_t count = FIRST_FIELD + fields_list_fds(&sysinfo->fields, ready + FIRST_FIELD);

	poll(ready, count,
	     (int)MAX(0, MIN(next_due_ms(sysinfo), wake_ms) - clock_ms(CLOCK_MONOTONIC)));
	sysinfo->machine.now_ms = clock_ms(CLOCK_MONOTONIC);
	if (ready[SIGNALS].revents)
		take_signal(sysinfo);
	for (nfds_t i = SIGNALS; i < count; i++)
		if (ready[i].revents)
			sysinfo->has_news = true;
	if (ready[NETWORK].revents)
		sysinfo->route_due_ms = sysinfo->machine.now_ms + ROUTE_SETTLE_MS;
	if (ready[DAEMON].revents & ~POLLIN) {
		errno = 0;
		return link_report_lost(&page->link);
	}
	return ready[DAEMON].revents ? page_link_receive(page) : DONE;
}

/* It also wakes on the minute, for the clock. */
static enum outcome wait_for_work(struct sysinfo *sysinfo)
{
	long long to_the_minute = 60000 - clock_ms(CLOCK_REALTIME) % 60000;
	long long wake_ms = clock_ms(CLOCK_MONOTONIC) + to_the_minute + 1;
	enum outcome outcome;

	do
		outcome = wait_once(sysinfo, wake_ms);
	while (!outcome && sysinfo->machine.now_ms < MIN(next_due_ms(sysinfo), wake_ms));
	return outcome;
}

/* Returns only if the daemon refuses something. */
static enum outcome keep_showing(struct sysinfo *sysinfo)
{
	for (;;) {
		bool is_sample = read_machine(sysinfo);
		enum outcome outcome = connect_if_due(sysinfo);

		if (!outcome && sysinfo->page.link.fd >= 0)
			outcome = page_link_update(&sysinfo->page, &sysinfo->fields, is_sample,
						   sysinfo->machine.now_ms);
		if (!outcome)
			outcome = wait_for_work(sysinfo);
		if (outcome == UNREACHABLE)
			disconnect(sysinfo);
		else if (outcome)
			return outcome;
	}
}

static bool is_a_priority(const char *word)
{
	static const char *const names[] = { "hidden",	   "background", "info",
					     "foreground", "alert",	 "input" };

	for (size_t i = 0; i < sizeof(names) / sizeof(names[0]); i++)
		if (!strcmp(word, names[i]))
			return true;
	return false;
}

static enum outcome read_arguments(struct sysinfo *sysinfo)
{
	const struct invocation *invocation = sysinfo->invocation;
	const char *interval = invocation->option[OPTION_INTERVAL];
	const char *priority = invocation->option[OPTION_PRIORITY];
	double seconds = DEFAULT_INTERVAL_MS / 1000.0;
	char error[FIELD_ERROR_SIZE];

	if (interval && !number_parse_real(interval, 0.1, 3600, &seconds))
		return report_error(USAGE_ERROR,
				    "--interval takes a number of seconds from 0.1 to 3600");
	if (priority && !is_a_priority(priority))
		return report_error(
			USAGE_ERROR,
			"--priority takes hidden, background, info, foreground, alert or input");
	sysinfo->machine.interval_ms = (int)(seconds * 1000);
	sysinfo->machine.uses_fahrenheit = invocation->option[OPTION_FAHRENHEIT];
	sysinfo->fields.priority = priority;
	if (!fields_parse(&sysinfo->fields, invocation->argument, invocation->count,
			  &sysinfo->machine, error))
		return report_error(USAGE_ERROR, "%s", error);
	for (int i = 0; i < sysinfo->fields.count && sysinfo->signal_fd < 0; i++)
		if (sysinfo->fields.field[i].type->read == read_exec)
			watch_signals(sysinfo);
	return DONE;
}

static void warn(const char *text)
{
	report_error(DONE, "%s", text);
}

enum outcome run_sysinfo(const struct invocation *invocation)
{
	struct sysinfo *sysinfo = calloc(1, sizeof(*sysinfo));

	if (!sysinfo)
		return report_error(USAGE_ERROR, "out of memory");
	sysinfo->invocation = invocation;
	sysinfo->signal_fd = -1;
	sysinfo->machine = (struct machine){ "", statvfs, warn, .now_ms = clock_ms(CLOCK_MONOTONIC),
					     .thread_wait_ms = THREAD_WAIT_MS };
	sysinfo->page.link.fd = -1;
	sysinfo->route_watch = netlink_watch_open();
	enum outcome outcome = read_arguments(sysinfo);

	if (!outcome)
		outcome = keep_showing(sysinfo);
	if (sysinfo->route_watch >= 0)
		close(sysinfo->route_watch);
	if (sysinfo->signal_fd >= 0)
		close(sysinfo->signal_fd);
	page_link_close(&sysinfo->page);
	fields_clear(&sysinfo->fields);
	free(sysinfo);
	return outcome;
}
