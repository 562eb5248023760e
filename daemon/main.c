/* lcdmuxd's entry point: parses the command line and runs the task that it asks for. */
#include "app/daemon.h"
#include "app/merge_task.h"
#include "app/pattern.h"
#include "app/probe.h"
#include "proto/descriptors.h"
#include "util/log.h"

#include <stdlib.h>

static int run_with_config(const struct options *options, struct failure *failure)
{
	struct config *config = options_load_config(options, failure);
	int result = 0;

	if (!config)
		return -1;
	if (options->task == TASK_TEST_PATTERN)
		pattern_adapt_config(config);
	if (options->task == TASK_CHECK) {
		config_describe(config, stdout);
	} else {
		log_configure(config->report_level, config->report_to_syslog);
		result = daemon_run(options, config, failure);
	}
	free(config);
	return result;
}

static int run(const struct options *options, struct failure *failure)
{
	switch (options->task) {
	case TASK_HELP:
		options_print_help(stdout);
		return 0;
	case TASK_VERSION:
		puts("lcdmuxd " PACKAGE_VERSION);
		return 0;
	case TASK_PROBE:
		return probe(options->task_argument, stdout, failure);
	case TASK_MERGE:
		return merge_task_run(options, stdout, failure);
	default:
		return run_with_config(options, failure);
	}
}

int main(int argc, char **argv)
{
	/* The buffer is large so that each frame that the simulator draws takes one write(). */
	static char output[65536];
	struct options options;
	struct failure failure;

	descriptors_fill_standard();
	setvbuf(stdout, output, _IOFBF, sizeof(output));
	log_configure(REPORT_WARNING, false);
	bool failed = options_parse(&options, argc, argv, &failure) || run(&options, &failure);

	if (failed)
		log_fatal("%s", failure.text);
	options_clear(&options);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
