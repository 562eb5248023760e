#include "client/sysinfo/sampler.h"

#include "client/lcdctl.h"
#include "client/sysinfo/netlink.h"

#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/signalfd.h>
#include <unistd.h>

#define ROUTE_SETTLE_MS 200 /* changes to the network come in bursts */

enum { OTHER, NETWORK, SIGNALS, FIRST_FETCHER, FIRST_FIELD = FIRST_FETCHER + FETCHER_COUNT };

/* Commands are in sessions of their own, so a signal that ends us has to end them first. */
static void watch_signals(struct sampler *sampler)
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
	if ((sampler->signal_fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK)) >= 0)
		sigprocmask(SIG_BLOCK, &signals, NULL);
}

bool sampler_start(struct sampler *sampler, struct fields *pages, const struct servers *servers,
		   char error[FIELD_ERROR_SIZE])
{
	size_t count = 0;
	bool has_children = false, is_ready = true;

	sampler->pages = pages;
	sampler->signal_fd = -1;
	sampler->route_watch = netlink_watch_open();
	for (int i = 0; i < FETCHER_COUNT; i++)
		is_ready &= fetcher_init(&sampler->fetchers[i], pages, servers, i, error);
	FOR_EACH_FIELD(field, pages) {
		count++;
		has_children |= field->type->read == read_exec || field->type->source;
	}
	if (has_children)
		watch_signals(sampler);
	if (!(sampler->fds = calloc(FIRST_FIELD + FDS_PER_FIELD * count, sizeof(*sampler->fds))))
		snprintf(error, FIELD_ERROR_SIZE, "out of memory");
	return is_ready && sampler->fds;
}

void sampler_clear(struct sampler *sampler)
{
	for (int i = 0; i < FETCHER_COUNT; i++)
		fetcher_clear(&sampler->fetchers[i]);
	if (sampler->route_watch >= 0)
		close(sampler->route_watch);
	if (sampler->signal_fd >= 0)
		close(sampler->signal_fd);
	free(sampler->fds);
}

bool sampler_read(struct sampler *sampler)
{
	struct machine *machine = &sampler->machine;
	bool is_sample_due = machine->now_ms >= sampler->sample_due_ms;

	machine->wall_time = (time_t)(clock_ms(CLOCK_REALTIME) / 1000);
	sampler->has_news = false;
	for (int i = 0; i < FETCHER_COUNT; i++)
		fetcher_start_if_due(&sampler->fetchers[i], machine);
	if (machine->now_ms >= sampler->route_due_ms ||
	    (sampler->route_watch < 0 && is_sample_due)) {
		netlink_watch_clear(sampler->route_watch);
		route_find(&machine->route, NULL);
		machine->network_version++;
		sampler->route_due_ms = LLONG_MAX;
	}
	if (!is_sample_due) {
		fields_update_text(sampler->pages, machine);
		return false;
	}
	fields_sample(sampler->pages, machine);
	sampler->sample_due_ms = machine->now_ms +
				 (sampler->sample_due_ms ? machine->interval_ms : SECOND_SAMPLE_MS);
	return true;
}

long long sampler_due_ms(const struct sampler *sampler)
{
	long long due_ms = fields_deadline_ms(sampler->pages);

	for (int i = 0; i < FETCHER_COUNT; i++)
		due_ms = MIN(due_ms, sampler->fetchers[i].start_due_ms);
	return sampler->has_news ? 0
				 : MIN(due_ms, MIN(sampler->sample_due_ms, sampler->route_due_ms));
}

static void take_signal(struct sampler *sampler)
{
	struct signalfd_siginfo info;
	sigset_t none;

	if (read(sampler->signal_fd, &info, sizeof(info)) < 0 || info.ssi_signo == SIGCHLD)
		return;
	for (int i = 0; i < FETCHER_COUNT; i++)
		fetcher_clear(&sampler->fetchers[i]);
	for (struct fields *page = sampler->pages, *next; page; page = next) {
		next = page->next;
		fields_clear(page);
	}
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	raise((int)info.ssi_signo);
	_exit(128 + (int)info.ssi_signo); /* the first process of a container outlives that */
}

bool sampler_wait(struct sampler *sampler, struct pollfd *other, long long wake_ms)
{
	struct pollfd *fds = sampler->fds;
	nfds_t count = FIRST_FIELD + fields_list_fds(sampler->pages, fds + FIRST_FIELD);
	long long due_ms = sampler_due_ms(sampler);
	long long wait_ms = MIN(due_ms, wake_ms) - clock_ms(CLOCK_MONOTONIC);
	bool has_reports = false;

	fds[OTHER] = (struct pollfd){ other->fd, other->events };
	fds[NETWORK] =
		(struct pollfd){ sampler->route_due_ms == LLONG_MAX ? sampler->route_watch : -1,
				 POLLIN };
	fds[SIGNALS] = (struct pollfd){ sampler->signal_fd, POLLIN };
	for (int i = 0; i < FETCHER_COUNT; i++)
		fds[FIRST_FETCHER + i] = (struct pollfd){ sampler->fetchers[i].fd, POLLIN };
	poll(fds, count, (int)MAX(0, wait_ms));
	sampler->machine.now_ms = clock_ms(CLOCK_MONOTONIC);
	*other = fds[OTHER];
	if (fds[NETWORK].revents)
		sampler->route_due_ms = sampler->machine.now_ms + ROUTE_SETTLE_MS;
	if (fds[SIGNALS].revents) {
		take_signal(sampler);
		sampler->has_news = true;
	}
	for (int i = 0; i < FETCHER_COUNT; i++) {
		if (fds[FIRST_FETCHER + i].revents) {
			fetcher_receive(&sampler->fetchers[i], &sampler->machine);
			has_reports = true;
		}
	}
	for (nfds_t i = FIRST_FIELD; i < count; i++)
		sampler->has_news |= fds[i].revents != 0;
	return has_reports;
}
