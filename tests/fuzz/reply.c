/*
 * Fuzzes the way of a reply, from its readers to the daemon. The input's first line is a JSON
 * pointer, and its second a Content-Type.
 */
#include "client/fetch/reply.h"
#include "client/sysinfo/pages_file.h"
#include "client/sysinfo/remote_fields.h"
#include "tests/fuzz/send_pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char pages[] = "[page a]\nLine=mqtt:topic\nPick=http://h\nPick.warn=80\n"
			    "Query=promql:query\nQuery.header=X-Key: 1234\nQuery.as=bytes\n"
			    "Entity=ha:a.b\nEntity.crit=80\nTime=ha:a.b\nTime.as=duration\n"
			    "[mqtt]\nBroker=h\n[prometheus]\nUrl=http://h\nToken=sesame\n"
			    "[homeassistant]\nUrl=http://h\nToken=sesame\n";

/* Returns a copy for the caller to free(), and moves *at past the line. */
static char *take_line(const char **at, const char *end)
{
	const char *start = *at, *line_end = memchr(start, '\n', (size_t)(end - start));

	*at = line_end ? line_end + 1 : end;
	return strndup(start, (size_t)((line_end ? line_end : end) - start));
}

static void ignore(const char *warning)
{
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const char *at = (const char *)data, *end = at + size;
	char *pointer = take_line(&at, end), *content_type = take_line(&at, end);
	struct machine machine = { .warn = ignore };
	struct pages_file file = { { true, true } };
	struct reply reply;

	if (!pages_file_parse(&file, pages, strlen(pages), &machine))
		abort();
	file.pages->field[1].pick = pointer;
	reply_init(&reply, HTTP_SUCCESS, content_type, at, (size_t)(end - at));
	FOR_EACH_FIELD(field, file.pages) {
		struct fetch_job job = remote_field_job(field, &file.servers, &machine, 0);
		struct fetch_report report;

		reply.status = 400;
		reply_read(&reply, &job, &report);
		if (*report.text || strstr(report.failure, "sesame"))
			abort();
		reply.status = HTTP_SUCCESS;
		reply_read(&reply, &job, &report);
		remote_field_take(field, &report, &machine);
	}
	send_pages(file.pages);
	reply_clear(&reply);
	pages_file_clear(&file);
	free(pointer);
	free(content_type);
	return 0;
}
