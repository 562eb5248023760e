/* lcdctl sysinfo: keeps a status page on the panel, and outlasts the daemon's restarts. */
#include "client/sysinfo/screen_link.h"
#include "proto/number.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#define DEFAULT_INTERVAL_MS 2000
#define FIRST_INTERVAL_MS 250 /* a rate is unknown until the second sample */
#define RETRY_MS 1000
#define ROUTE_SETTLE_MS 200 /* changes to the network come in bursts */

struct sysinfo {
	const struct invocation *invocation;
	int interval_ms, route_watch;
	struct machine machine;
	struct screen_link screen;
	bool warned; /* that the daemon cannot be reached */
	long long sample_due_ms, route_due_ms, connect_due_ms;
	struct fields fields;
};

static void read_machine(struct sysinfo *sysinfo)
{
	struct machine *machine = &sysinfo->machine;
	bool is_sample_due = machine->now_ms >= sysinfo->sample_due_ms;

	if (machine->now_ms >= sysinfo->route_due_ms ||
	    (sysinfo->route_watch < 0 && is_sample_due)) {
		route_watch_clear(sysinfo->route_watch);
		route_find(&machine->route);
		sysinfo->route_due_ms = NEVER_MS;
	}
	if (!is_sample_due) {
		fields_update_text(&sysinfo->fields, machine);
		return;
	}
	fields_sample(&sysinfo->fields, machine);
	sysinfo->sample_due_ms = machine->now_ms + (sysinfo->sample_due_ms ? sysinfo->interval_ms
									   : FIRST_INTERVAL_MS);
}

static enum outcome show_page(struct sysinfo *sysinfo)
{
	struct layout layout;

	layout_arrange(&layout, &sysinfo->fields, &sysinfo->screen.panel);
	return screen_link_update(&sysinfo->screen, &layout, sysinfo->machine.now_ms);
}

static enum outcome connect_if_due(struct sysinfo *sysinfo)
{
	if (sysinfo->machine.now_ms < sysinfo->connect_due_ms)
		return DONE;
	char name[FIELD_TEXT_SIZE] = "";

	gethostname(name, sizeof(name) - 1);
	enum outcome outcome =
		screen_link_open(&sysinfo->screen, sysinfo->invocation, name, sysinfo->warned);

	if (outcome)
		return outcome;
	sysinfo->warned = sysinfo->screen.link.quiet = false;
	sysinfo->connect_due_ms = NEVER_MS;
	return DONE;
}

static void disconnect(struct sysinfo *sysinfo)
{
	screen_link_close(&sysinfo->screen);
	sysinfo->warned = true;
	sysinfo->connect_due_ms = clock_ms(CLOCK_MONOTONIC) + RETRY_MS;
}

static long long next_due_ms(const struct sysinfo *sysinfo)
{
	return MIN(MIN(sysinfo->sample_due_ms, sysinfo->route_due_ms),
		   MIN(sysinfo->connect_due_ms, sysinfo->screen.pager.due_ms));
}

/* Waits for one thing to happen, or until wake_ms at the latest. */
static enum outcome wait_once(struct sysinfo *sysinfo, long long wake_ms)
{
	struct screen_link *screen = &sysinfo->screen;
	bool is_route_due = sysinfo->route_due_ms != NEVER_MS;
	struct pollfd ready[] = { { screen->link.fd, screen_link_awaits_events(screen)
							     ? POLLIN | POLLRDHUP
							     : POLLRDHUP },
				  { is_route_due ? -1 : sysinfo->route_watch, POLLIN } };

	poll(ready, 2, (int)MAX(0, MIN(next_due_ms(sysinfo), wake_ms) - clock_ms(CLOCK_MONOTONIC)));
	sysinfo->machine.now_ms = clock_ms(CLOCK_MONOTONIC);
	if (ready[1].revents)
		sysinfo->route_due_ms = sysinfo->machine.now_ms + ROUTE_SETTLE_MS;
	if (ready[0].revents & ~POLLIN) {
		errno = 0;
		return link_report_lost(&screen->link);
	}
	return ready[0].revents ? screen_link_receive(screen) : DONE;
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
		read_machine(sysinfo);
		enum outcome outcome = connect_if_due(sysinfo);

		if (!outcome && sysinfo->screen.link.fd >= 0)
			outcome = show_page(sysinfo);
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
	sysinfo->interval_ms = (int)(seconds * 1000);
	if (!fields_parse(&sysinfo->fields, &sysinfo->machine, invocation->argument,
			  invocation->count, error))
		return report_error(USAGE_ERROR, "%s", error);
	return DONE;
}

enum outcome run_sysinfo(const struct invocation *invocation)
{
	struct sysinfo *sysinfo = calloc(1, sizeof(*sysinfo));

	if (!sysinfo)
		return report_error(USAGE_ERROR, "out of memory");
	sysinfo->invocation = invocation;
	sysinfo->machine = (struct machine){ "", statvfs, .now_ms = clock_ms(CLOCK_MONOTONIC) };
	sysinfo->screen.link.fd = -1;
	sysinfo->route_watch = route_watch_open();
	enum outcome outcome = read_arguments(sysinfo);

	if (!outcome)
		outcome = keep_showing(sysinfo);
	if (sysinfo->route_watch >= 0)
		close(sysinfo->route_watch);
	screen_link_close(&sysinfo->screen);
	fields_clear(&sysinfo->fields);
	free(sysinfo);
	return outcome;
}
