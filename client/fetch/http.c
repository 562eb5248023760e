/* Decides when each URL is read. Values that ask the same of a server share one request. */
#include "client/fetch/download.h"
#include "client/lcdctl.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/resource.h>

#define FIRST_RETRY_MS 1000
#define LAST_RETRY_MS 30000
/* The first requests are spread out, so that they don't overrun a small server's backlog. */
#define START_GAP_MS 5
#define MAX_START_MS 1000
#define TRIM_PERIOD_MS 10000

/* There is one for each job. Only the first of those that share a request has a url. */
struct poller {
	const struct fetch_job *job;
	struct poller *next_sharing;
	struct downloader *downloader;
	char *url;
	struct event *timer;
	long long due_ms; /* of the present request, or else the next */
	int retry_ms;	  /* the last wait after a failure, or 0 */
};

static char *make_url(const struct fetch_job *job)
{
	const char *server = job->text[JOB_SERVER], *target = job->text[JOB_TARGET];

	if (job->source == SOURCE_URL || !server)
		return strdup(target);
	const char *path = job->source == SOURCE_PROMETHEUS ? "api/v1/query?query=" : "api/states/";
	char *escaped = curl_easy_escape(NULL, target, 0), *url = NULL;

	if (escaped && asprintf(&url, "%s%s%s%s", server,
				server[strlen(server) - 1] == '/' ? "" : "/", path, escaped) < 0)
		url = NULL;
	curl_free(escaped);
	return url;
}

static void schedule(struct poller *poller, bool retries_soon)
{
	long long now_ms = clock_ms(CLOCK_MONOTONIC);
	int period_ms = poller->job->period_ms;

	if (!period_ms)
		return;
	/* It keeps its place in the period, so that requests stay spread out after a stall. */
	poller->due_ms += (MAX(0, now_ms - poller->due_ms) / period_ms + 1) * period_ms;
	poller->retry_ms =
		retries_soon ? MIN(MAX(2 * poller->retry_ms, FIRST_RETRY_MS), LAST_RETRY_MS) : 0;
	if (retries_soon)
		poller->due_ms = MIN(poller->due_ms, now_ms + poller->retry_ms);
	timer_start(poller->timer, poller->due_ms - now_ms);
}

static void take_result(void *context, const struct download_result *result)
{
	for (const struct poller *poller = context; poller; poller = poller->next_sharing) {
		struct fetch_report report = { poller->job->id };

		if (result->reply)
			reply_read(result->reply, poller->job, &report);
		else
			REPORT_FAILURE(&report, "%s", result->failure);
		fetch_report_send(&report);
	}
	if (!result->goes_on)
		schedule(context, result->may_pass);
}

/* A stalled server may hold hundreds of connections, and glibc would keep their memory for good. */
static void return_free_memory(struct downloader *downloader)
{
	long long now_ms = clock_ms(CLOCK_MONOTONIC);

	if (now_ms - downloader->trimmed_ms < TRIM_PERIOD_MS)
		return;
	downloader->trimmed_ms = now_ms;
#ifdef __GLIBC__
	malloc_trim(0);
#endif
}

static void start_request(evutil_socket_t fd, short events, void *context)
{
	struct poller *poller = context;

	return_free_memory(poller->downloader);
	if (!download_start(poller->downloader, poller->url, poller->job, take_result, poller))
		take_result(poller, &(struct download_result){ NULL, "out of memory", true });
}

static bool is_same_text(const struct fetch_job *a, const struct fetch_job *b, enum job_text which)
{
	return !strcmp(a->text[which] ? a->text[which] : "", b->text[which] ? b->text[which] : "");
}

/* Returns whether an earlier job makes the same request, and now serves this one too. */
static bool share_request(struct poller *first, struct poller *poller)
{
	const struct fetch_job *job = poller->job;

	for (struct poller *other = poller; other > first;) {
		other--;
		if (other->job->source == job->source && other->job->period_ms == job->period_ms &&
		    is_same_text(other->job, job, JOB_TARGET) &&
		    is_same_text(other->job, job, JOB_HEADERS)) {
			other->next_sharing = poller;
			return true;
		}
	}
	return false;
}

static bool add_pollers(struct downloader *downloader, struct poller *pollers,
			const struct fetch_job *jobs, int count)
{
	long long now_ms = clock_ms(CLOCK_MONOTONIC);

	for (int i = 0; i < count; i++) {
		struct poller *poller = &pollers[i];
		int delay_ms = MIN(i * START_GAP_MS, i * MAX_START_MS / count);

		*poller =
			(struct poller){ &jobs[i], NULL, downloader, .due_ms = now_ms + delay_ms };
		if (share_request(pollers, poller))
			continue;
		if (!(poller->url = make_url(poller->job)) ||
		    !(poller->timer = evtimer_new(downloader->loop.base, start_request, poller)))
			return false;
		timer_start(poller->timer, delay_ms);
	}
	return true;
}

/* Servers that hang hold a socket for each request, and must leave some for the others. */
static void raise_open_file_limit(void)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit))
		return;
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);
}

void http_serve(const struct fetch_job *jobs, int count)
{
	struct poller *pollers = calloc((size_t)count, sizeof(*pollers));
	struct downloader downloader;

	raise_open_file_limit();
	if (pollers && downloader_init(&downloader, count) &&
	    add_pollers(&downloader, pollers, jobs, count))
		event_base_loop(downloader.loop.base, EVLOOP_NO_EXIT_ON_EMPTY);
	fetch_report_send(&(struct fetch_report){ ALL_JOBS, .failure = "out of memory" });
	free(pollers);
}
