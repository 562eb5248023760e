/* Parses the command line. LCDd's flags become config entries that override those of the file. */
#ifndef CONFIG_OPTIONS_H
#define CONFIG_OPTIONS_H

#include "config/config.h"

#define DEFAULT_CONFIG SYSCONFDIR "/lcdmux.conf"
#define MAX_CONFIG_SIZE ((size_t)1024 * 1024)

enum task {
	TASK_SERVE,
	TASK_CHECK,
	TASK_TEST_PATTERN,
	TASK_PROBE,
	TASK_MERGE,
	TASK_HELP,
	TASK_VERSION
};

struct options {
	enum task task;
	const char *path;	   /* NULL for the default */
	const char *sim;	   /* --sim's module or size */
	const char *task_argument; /* --probe's I2C adapter, or --merge's file */
	struct ini flags;
};

/*
 * Borrows argv for as long as options is used. Returns 0, or -1 and sets failure. In either case,
 * call options_clear() afterwards.
 */
int options_parse(struct options *options, int argc, char **argv, struct failure *failure);

/* Frees what options holds, but not the struct itself. */
void options_clear(struct options *options);
void options_print_help(FILE *out);

/*
 * Builds the config from the flags and the file. Without -c, --sim reads no file, and -d allows the
 * default file to be missing. Free the result with free(). Returns NULL and sets failure on
 * failure.
 */
struct config *options_load_config(const struct options *options, struct failure *failure);

#endif
