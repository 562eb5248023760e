#include "client/fetch/job.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NUMBERS_SIZE offsetof(struct fetch_job, text)

void fetch_job_write(const struct fetch_job *job, FILE *out)
{
	fwrite(job, NUMBERS_SIZE, 1, out);
	for (int i = 0; i < JOB_TEXT_COUNT; i++)
		fprintf(out, "%s%c", job->text[i] ? job->text[i] : "", '\0');
}

bool fetch_job_read(struct fetch_job *job, const char **at, const char *end)
{
	if ((size_t)(end - *at) < NUMBERS_SIZE)
		return false;
	memcpy(job, *at, NUMBERS_SIZE);
	*at += NUMBERS_SIZE;
	for (int i = 0; i < JOB_TEXT_COUNT; i++) {
		const char *nul = memchr(*at, '\0', (size_t)(end - *at));

		if (!nul)
			return false;
		job->text[i] = **at ? *at : NULL;
		*at = nul + 1;
	}
	return job->source > SOURCE_MACHINE && job->source < SOURCE_COUNT && job->text[JOB_TARGET];
}

void fetch_report_send(const struct fetch_report *report)
{
	if (write(STDOUT_FILENO, report, sizeof(*report)) < 0)
		_exit(EXIT_FAILURE);
}
