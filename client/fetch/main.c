/*
 * lcdmux-fetch reads values from servers for `lcdctl sysinfo`, which therefore loads no TLS
 * library. lcdctl runs one for all that is HTTP and one for the broker, and starts each again if
 * it ends.
 */
#include "client/fetch/job.h"
#include "client/whole_text.h"
#include "proto/bounds.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define MAX_JOBS ((size_t)MAX_PAGES * MAX_VALUES)

static void serve(const struct fetch_job *jobs, int count)
{
#ifdef HAVE_CURL
	if (jobs->source != SOURCE_MQTT)
		http_serve(jobs, count);
#endif
#ifdef HAVE_MOSQUITTO
	if (jobs->source == SOURCE_MQTT)
		mqtt_serve(jobs, count);
#endif
}

int main(void)
{
	struct whole_text input = { 0 };
	struct fetch_job *jobs = calloc(MAX_JOBS, sizeof(*jobs));
	size_t count = 0;

	signal(SIGPIPE, SIG_IGN);
	while (!isatty(STDIN_FILENO) && whole_text_read(&input, STDIN_FILENO) > 0)
		continue;
	for (const char *at = input.bytes; jobs && at && count < MAX_JOBS; count++)
		if (!fetch_job_read(&jobs[count], &at, input.bytes + input.size))
			break;
	if (count)
		serve(jobs, (int)count);
	else
		fputs("lcdmux-fetch: only `lcdctl sysinfo` runs this; see lcdctl(1)\n", stderr);
	free(jobs);
	whole_text_clear(&input);
	return EXIT_FAILURE;
}
