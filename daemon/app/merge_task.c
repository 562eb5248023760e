#include "app/merge_task.h"

#include "config/merge.h"
#include "util/file.h"
#include "util/log.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The log is silent but for these notes, because the trial configs' warnings would mislead. */
static void log_note(void *context, const char *note)
{
	log_configure(REPORT_WARNING, false);
	log_warning("%s", note);
	log_configure(REPORT_FATAL, false);
}

/* Returns the bytes that file borrows, for the caller to free. */
static char *read_file(struct merge_file *file, bool optional, struct failure *failure)
{
	char *bytes = file_read(file->path, MAX_CONFIG_SIZE, &file->size);

	if (!bytes && optional && errno == ENOENT) {
		bytes = alloc_string("# See lcdmux.conf(5).\n");
		file->size = strlen(bytes);
	}
	if (!bytes)
		failure_set(failure, "cannot read %s: %s", file->path, strerror(errno));
	file->bytes = bytes;
	return bytes;
}

int merge_task_run(const struct options *options, FILE *out, struct failure *failure)
{
	struct merge_file old = { options->path ? options->path : DEFAULT_CONFIG };
	struct merge_file panel = { options->task_argument };
	char *old_bytes = read_file(&old, true, failure);
	char *panel_bytes = old_bytes ? read_file(&panel, false, failure) : NULL;

	log_configure(REPORT_FATAL, false);
	char *text = panel_bytes ? config_merge(&old, &panel, log_note, NULL, failure) : NULL;
	int result = text ? 0 : -1;

	if (text && (fputs(text, out) < 0 || fflush(out)))
		result = failure_set(failure, "cannot write the new config: %s", strerror(errno));
	free(text);
	free(panel_bytes);
	free(old_bytes);
	return result;
}
