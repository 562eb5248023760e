/* What lcdctl's subcommands share. */
#ifndef CLIENT_LCDCTL_H
#define CLIENT_LCDCTL_H

#include <stdbool.h>
#include <stddef.h>

/* The exit codes. */
enum outcome { DONE, REFUSED, USAGE_ERROR, UNREACHABLE };

enum option {
	OPTION_ADDRESS,
	OPTION_TOKEN_FILE,
	OPTION_TIMEOUT,
	OPTION_JSON,
	/* The daemon takes these as they are. */
	OPTION_DISPLAY,
	OPTION_ID,
	OPTION_ROW,
	OPTION_PRIORITY,
	OPTION_TTL,
	OPTION_BAR,
	OPTION_GRAPH,
	OPTION_COUNT,
};

struct invocation {
	const char *option[OPTION_COUNT]; /* NULL where not given */
	int timeout_ms;
	int count; /* of the arguments after the options */
	char **argument;
};

typedef enum outcome subcommand_fn(const struct invocation *invocation);

subcommand_fn run_show, run_follow, run_hide, run_press, run_raw, run_status, run_view,
	run_screenshot, run_image;

/* Prints to standard error, and returns outcome. */
enum outcome report_error(enum outcome outcome, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Prints text that came from elsewhere, with its control characters as spaces. */
void print_sanitised(const char *text);

/* Writes the verb and those of the daemon's options that were given. Returns the length. */
size_t format_command(const struct invocation *invocation, const char *verb, char *line,
		      size_t size);

#endif
