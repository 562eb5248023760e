/* The command line. LCDd's flags become config entries that win over the file's. */
#ifndef CONFIG_OPTIONS_H
#define CONFIG_OPTIONS_H

#include "config/config.h"

#define DEFAULT_CONFIG SYSCONFDIR "/lcdmux.conf"

enum task { TASK_SERVE, TASK_CHECK, TASK_TEST_PATTERN, TASK_PROBE, TASK_HELP, TASK_VERSION };

struct options {
	enum task task;
	const char *path;      /* NULL for the default */
	const char *sim;       /* --sim's module or size */
	const char *probe_bus; /* --probe's I2C adapter */
	struct ini flags;
};

/* Borrows argv. Call options_clear() whatever the result. */
int options_parse(struct options *options, int argc, char **argv, struct problem *problem);
void options_clear(struct options *options);
void options_print_help(FILE *out);

/* Reads the file, if one is called for, and lays the flags over it. Free the result with free(). */
struct config *options_load_config(const struct options *options, struct problem *problem);

#endif
