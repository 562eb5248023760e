/* What lcdctl's subcommands share. */
#ifndef CLIENT_LCDCTL_H
#define CLIENT_LCDCTL_H

#include "proto/value_options.h"

#include <stdbool.h>
#include <stddef.h>
#include <time.h>

/* The exit codes. */
enum outcome { DONE, REFUSED, USAGE_ERROR, UNREACHABLE };

enum option {
	OPTION_ADDRESS,
	OPTION_TOKEN_FILE,
	OPTION_TIMEOUT,
	OPTION_JSON,
	OPTION_INTERVAL,
	OPTION_FAHRENHEIT,
	OPTION_PAGES,
	OPTION_ONCE,
	OPTION_INVERT,
	OPTION_PICK,
	OPTION_CONFIRM,
	OPTION_REMOTE,
	/* The options from here on are passed to the daemon. */
	OPTION_DISPLAY,
	OPTION_ID,
	OPTION_ROW,
	OPTION_SEVERITY,
	OPTION_PRIORITY,
	OPTION_TTL,
	OPTION_BAR,
	OPTION_GRAPH,
	OPTION_MIN,
	OPTION_MAX,
	OPTION_HEIGHT,
	OPTION_SIZE,
	OPTION_ALL,
	OPTION_PAGE,
	OPTION_DURATION,
	OPTION_LEVEL,
	OPTION_COUNT,
};

/* The parsed command line. Its strings are borrowed from argv. */
struct invocation {
	const char *option[OPTION_COUNT];	      /* NULL where not given */
	const char *value_option[VALUE_OPTION_COUNT]; /* the same for those that `set` remembers */
	int timeout_ms;
	int count; /* of the arguments after the options */
	char **argument;
};

/* Runs a subcommand, prints any error, and returns the exit code. */
typedef enum outcome subcommand_fn(const struct invocation *invocation);

subcommand_fn run_show, run_follow, run_hide, run_ack, run_light, run_press, run_raw, run_status,
	run_history, run_view, run_screenshot, run_image, run_sysinfo, run_set, run_unset;
subcommand_fn run_keys, run_on;

/* Prints an error message to standard error, and returns outcome. */
enum outcome report_error(enum outcome outcome, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Returns the time of this clock in milliseconds. */
long long clock_ms(clockid_t clock);

/*
 * Prints untrusted text to standard output. A control character becomes a space. A character that
 * changes the direction of text is written as \uXXXX, and a byte that is not UTF-8 as \xXX.
 */
void print_sanitised(const char *text);

/* The same for a line from the daemon, with a line feed. If it is JSON, it keeps its meaning. */
void print_reply(const char *line);

/*
 * Writes a protocol command into line: the verb, then each option for the daemon that was given.
 * Returns the length, which is size or more if the command was truncated.
 */
size_t format_command(const struct invocation *invocation, const char *verb, char *line,
		      size_t size);

#endif
