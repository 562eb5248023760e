/* lcdctl sysinfo: keeps its pages on the panel, and outlasts the daemon's restarts. */
#include "client/sysinfo/field_options.h"
#include "client/sysinfo/once.h"
#include "client/sysinfo/page_link.h"
#include "client/sysinfo/pages_file.h"
#include "proto/number.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#define DEFAULT_INTERVAL_MS 2000
#define SERVICE_FILE "/lcdmux-pages.conf"
#define RETRY_MS 1000
#define THREAD_WAIT_MS 50
#define ONCE_THREAD_WAIT_MS 5000

struct sysinfo {
	const struct invocation *invocation;
	struct fields status;
	struct pages_file file;
	struct sampler sampler;
	struct page_link page;
	bool warned; /* that the daemon cannot be reached */
	long long connect_due_ms;
};

static enum outcome connect_if_due(struct sysinfo *sysinfo)
{
	if (sysinfo->sampler.machine.now_ms < sysinfo->connect_due_ms)
		return DONE;
	char name[FIELD_TEXT_SIZE] = "";

	gethostname(name, sizeof(name) - 1);
	enum outcome outcome = page_link_open(&sysinfo->page, sysinfo->invocation, name,
					      sysinfo->sampler.pages->priority, sysinfo->warned);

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

static enum outcome update(struct sysinfo *sysinfo, bool is_sample)
{
	if (sysinfo->page.link.fd < 0)
		return DONE;
	return page_link_update(&sysinfo->page, sysinfo->sampler.pages, is_sample,
				sysinfo->sampler.machine.now_ms);
}

/* Waits for one thing to happen, or until wake_ms at the latest. */
static enum outcome wait_once(struct sysinfo *sysinfo, long long wake_ms)
{
	struct page_link *page = &sysinfo->page;
	struct pollfd daemon = { page->link.fd,
				 page_link_awaits_events(page) ? POLLIN | POLLRDHUP : POLLRDHUP };
	bool has_reports = sampler_wait(&sysinfo->sampler, &daemon, wake_ms);

	if (daemon.revents & ~POLLIN) {
		errno = 0;
		return link_report_lost(&page->link);
	}
	enum outcome outcome = daemon.revents ? page_link_receive(page) : DONE;

	return !outcome && has_reports ? update(sysinfo, false) : outcome;
}

/* It also wakes on the minute, for the clock. */
static enum outcome wait_for_work(struct sysinfo *sysinfo)
{
	long long to_the_minute = 60000 - clock_ms(CLOCK_REALTIME) % 60000;
	long long minute_ms = clock_ms(CLOCK_MONOTONIC) + to_the_minute + 1;
	long long wake_ms = MIN(minute_ms, sysinfo->connect_due_ms);
	const struct sampler *sampler = &sysinfo->sampler;
	enum outcome outcome;

	do
		outcome = wait_once(sysinfo, MIN(wake_ms, page_link_due_ms(&sysinfo->page)));
	while (!outcome && sampler->machine.now_ms < sampler_due_ms(sampler) &&
	       sampler->machine.now_ms < MIN(wake_ms, page_link_due_ms(&sysinfo->page)));
	return outcome;
}

/* Returns only if the daemon refuses something. */
static enum outcome keep_showing(struct sysinfo *sysinfo)
{
	for (;;) {
		bool is_sample = sampler_read(&sysinfo->sampler);
		enum outcome outcome = connect_if_due(sysinfo);

		if (!outcome)
			outcome = update(sysinfo, is_sample);
		if (!outcome)
			outcome = wait_for_work(sysinfo);
		if (outcome == UNREACHABLE)
			disconnect(sysinfo);
		else if (outcome)
			return outcome;
	}
}

static void warn(const char *text)
{
	report_error(DONE, "%s", text);
}

static enum outcome read_options(const struct invocation *invocation, struct machine *machine)
{
	const char *interval = invocation->option[OPTION_INTERVAL];
	const char *priority = invocation->option[OPTION_PRIORITY];
	bool reads_once = invocation->option[OPTION_ONCE];
	double seconds = DEFAULT_INTERVAL_MS / 1000.0;

	if (interval && !number_parse_real(interval, 0.1, 3600, &seconds))
		return report_error(USAGE_ERROR,
				    "--interval takes a number of seconds from 0.1 to 3600");
	if (priority && !priority_is_known(priority))
		return report_error(USAGE_ERROR, "--priority takes " PRIORITY_NAMES);
	*machine = (struct machine){
		"",
		statvfs,
		warn,
		.now_ms = clock_ms(CLOCK_MONOTONIC),
		.interval_ms = (int)(seconds * 1000),
		.thread_wait_ms = reads_once ? ONCE_THREAD_WAIT_MS : THREAD_WAIT_MS,
		.uses_fahrenheit = invocation->option[OPTION_FAHRENHEIT],
		.reads_once = reads_once,
	};
	return DONE;
}

/* The service reads a copy that systemd makes, but the user has to mend the original. */
static const char *original_of(const char *path)
{
	const char *folder = getenv("CREDENTIALS_DIRECTORY");
	bool is_copy = folder && !strncmp(path, folder, strlen(folder)) &&
		       !strcmp(path + strlen(folder), SERVICE_FILE);

	return is_copy ? SYSCONFDIR SERVICE_FILE : path;
}

static enum outcome read_pages_file(struct sysinfo *sysinfo)
{
	const char *path = sysinfo->invocation->option[OPTION_PAGES];
	struct pages_file *file = &sysinfo->file;

#ifdef HAVE_CURL
	file->libraries.has_curl = true;
#endif
#ifdef HAVE_MOSQUITTO
	file->libraries.has_mosquitto = true;
#endif
	if (!path || pages_file_read(file, path, &sysinfo->sampler.machine))
		return DONE;
	path = original_of(path);
	if (file->error_line)
		return report_error(USAGE_ERROR, "%s:%d: %s", path, file->error_line, file->error);
	return report_error(USAGE_ERROR, "%s: %s", path, file->error);
}

static enum outcome read_status_page(struct sysinfo *sysinfo)
{
	const struct pages_file *file = &sysinfo->file;
	char error[FIELD_ERROR_SIZE];

	if (!fields_parse(&sysinfo->status, sysinfo->invocation->argument,
			  sysinfo->invocation->count, &sysinfo->sampler.machine, error))
		return report_error(USAGE_ERROR, "%s", error);
	FOR_EACH_FIELD(field, &sysinfo->status)
		if (!servers_check_field(&file->servers, file->libraries, field, error))
			return report_error(USAGE_ERROR, "%s", error);
	sysinfo->status.next = file->pages;
	return DONE;
}

static enum outcome run_pages(struct sysinfo *sysinfo, struct fields *pages)
{
	char error[FIELD_ERROR_SIZE];
	enum outcome outcome;

	for (struct fields *page = pages; page; page = page->next)
		if (!page->priority)
			page->priority = sysinfo->invocation->option[OPTION_PRIORITY];
	if (!sampler_start(&sysinfo->sampler, pages, &sysinfo->file.servers, error))
		outcome = report_error(USAGE_ERROR, "%s", error);
	else if (sysinfo->sampler.machine.reads_once)
		outcome = print_once(&sysinfo->sampler) ? DONE : REFUSED;
	else
		outcome = keep_showing(sysinfo);
	sampler_clear(&sysinfo->sampler);
	return outcome;
}

enum outcome run_sysinfo(const struct invocation *invocation)
{
	struct sysinfo *sysinfo = calloc(1, sizeof(*sysinfo));

	if (!sysinfo)
		return report_error(USAGE_ERROR, "out of memory");
	sysinfo->invocation = invocation;
	sysinfo->page.link.fd = -1;
	enum outcome outcome = read_options(invocation, &sysinfo->sampler.machine);

	if (!outcome)
		outcome = read_pages_file(sysinfo);
	/* The service always names its file, which at first has only comments. */
	bool has_status_page = invocation->count || !sysinfo->file.pages;

	if (!outcome && has_status_page)
		outcome = read_status_page(sysinfo);
	if (!outcome)
		outcome = run_pages(sysinfo,
				    has_status_page ? &sysinfo->status : sysinfo->file.pages);
	page_link_close(&sysinfo->page);
	fields_clear(&sysinfo->status);
	pages_file_clear(&sysinfo->file);
	free(sysinfo);
	return outcome;
}
