/* lcdctl's entry point: finds the subcommand, checks its arguments and runs it. */
#include "client/arguments.h"
#include "proto/descriptors.h"

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_TIMEOUT_MS 5000
#define ALLOW_DISPLAY_AND_ID (ALLOW(DISPLAY) | ALLOW(ID))
#define ALLOW_PRIORITY_AND_TTL (ALLOW(PRIORITY) | ALLOW(TTL))
#define ALLOW_MESSAGE \
	(ALLOW_DISPLAY_AND_ID | ALLOW_PRIORITY_AND_TTL | ALLOW(SEVERITY) | ALLOW(ROW) | \
	 ALLOW(BAR) | ALLOW(GRAPH) | ALLOW(MIN) | ALLOW(MAX) | ALLOW(HEIGHT) | ALLOW(SIZE))

static const struct subcommand {
	const char *name;
	subcommand_fn *run;
	unsigned options;
	int min_args, max_args;
	const char *usage, *purpose;
} subcommands[] = {
	{ "set", run_set,
	  ALLOW(DISPLAY) | ALLOW(PAGE) | ALLOW(PRIORITY) | ALLOW(DURATION) | ALLOW(LEVEL) |
		  ALLOW(PICK) | ALLOW_VALUE,
	  0, INT_MAX, "[LABEL=TEXT]", "put a value on a page, or one for each line of input" },
	{ "unset", run_unset, ALLOW(DISPLAY) | ALLOW(PAGE), 0, INT_MAX, "[LABEL]",
	  "remove a value, or a whole page" },
	{ "show", run_show, ALLOW_MESSAGE | ALLOW_TEXT, 0, INT_MAX, "[TEXT]...",
	  "show the arguments, or standard input" },
	{ "follow", run_follow, ALLOW_MESSAGE, 0, INT_MAX, "[LABEL]",
	  "show each line of standard input as it comes" },
	{ "hide", run_hide, ALLOW_DISPLAY_AND_ID | ALLOW(ROW) | ALLOW(ALL), 0, 0, "[--all]",
	  "remove a message, one row of it, or all messages" },
	{ "ack", run_ack, ALLOW_DISPLAY_AND_ID | ALLOW(ALL), 0, 0, "[--all]",
	  "acknowledge the alert on show, another, or all" },
	{ "light", run_light, ALLOW(DISPLAY) | ALLOW(TTL), 1, 1, "on|off|auto|toggle",
	  "switch the backlight, whatever clients say" },
	{ "image", run_image, ALLOW_DISPLAY_AND_ID | ALLOW_PRIORITY_AND_TTL | ALLOW(INVERT), 1, 1,
	  "FILE.png", "show a picture, scaled and dithered" },
	{ "sysinfo", run_sysinfo,
	  ALLOW(INTERVAL) | ALLOW(FAHRENHEIT) | ALLOW(PRIORITY) | ALLOW(PAGES) | ALLOW(ONCE), 0,
	  INT_MAX, "[FIELD]...", "show this machine's name, address and health" },
	{ "status", run_status, ALLOW(JSON), 0, 0, "[--json]",
	  "list displays, clients, screens, messages and values" },
	{ "history", run_history, ALLOW(JSON), 0, 0, "[--json]",
	  "list the latest events of problems and notices" },
	{ "view", run_view, ALLOW(DISPLAY), 0, 0, "",
	  "draw the live panel here, and pass keys to it" },
	{ "screenshot", run_screenshot, ALLOW(DISPLAY), 1, 1, "FILE.png",
	  "save a picture of the panel" },
	{ "press", run_press, ALLOW(DISPLAY), 1, INT_MAX, "KEY...",
	  "press keys, such as Enter or Up" },
	{ "keys", run_keys, ALLOW(DISPLAY), 0, 0, "", "print each key that is pressed" },
	{ "on", run_on, ALLOW(DISPLAY) | ALLOW(CONFIRM) | ALLOW(REMOTE), 2, INT_MAX,
	  "KEY COMMAND...", "run a command for each press of a button" },
	{ "raw", run_raw, 0, 0, INT_MAX, "[LINE]", "send protocol lines, and print the replies" },
};

#define SUBCOMMAND_COUNT (sizeof(subcommands) / sizeof(subcommands[0]))

static enum outcome print_help(void)
{
	puts("Usage: lcdctl COMMAND [OPTION]... [ARGUMENT]...\n");
	for (size_t i = 0; i < SUBCOMMAND_COUNT; i++)
		printf("  %-10s %-18s %s\n", subcommands[i].name, subcommands[i].usage,
		       subcommands[i].purpose);
	puts("\nFor set:\n"
	     "  --warn LIMIT  --crit LIMIT  --ok WORDS  --alert warn|crit|never  --for TIME\n"
	     "  --ttl TIME  --missing SEVERITY  --min N  --max N  --graph TIME  --trend TIME\n"
	     "  --unit UNIT  --decimals N  --scale N  --as text|bytes|duration|age\n"
	     "  --names A=B,...  --caption TEXT  --width N  --level N  --pick POINTER\n"
	     "  --page NAME  --priority P  --duration TIME  --display NAME\n"
	     "  With LABEL=-, each line of standard input is the text\n"
	     "\nFor messages:\n"
	     "  --id ID  --row N  --severity WORD  --priority P  --ttl TIME  --size N  --display "
	     "NAME\n"
	     "  --bar VALUE  --graph VALUE  --min N  --max N  --height ROWS  (in follow, VALUE may "
	     "be -)\n"
	     "\nFor image:\n"
	     "  --invert  show the negative\n"
	     "\nFor sysinfo:\n"
	     "  --interval SECONDS  --priority P  --fahrenheit\n"
	     "  --pages FILE  show the pages of this file, after those fields that are given\n"
	     "  --once        print each value, or why it cannot be read; needs no daemon\n"
	     "  FIELD: host ip[:INTERFACE] cpu temp[:NAME] mem disk[:PATH] load\n"
	     "    net[:INTERFACE] uptime clock[:12] date power text:WORDS file:PATH\n"
	     "    exec:COMMAND http[s]://URL promql:QUERY ha:ENTITY mqtt:TOPIC,\n"
	     "    each with LABEL= before it if you like\n"
	     "  LABEL.OPTION=TEXT gives a field an option of set, or pick, every or header,\n"
	     "    as in: cpu cpu.warn=90\n"
	     "\nFor on:\n"
	     "  --confirm QUESTION  ask first, and run it only if the key comes again within 5 s\n"
	     "  --remote            answer lcdctl press and HTTP too, not only the panel's "
	     "buttons\n"
	     "\nFor every command:\n"
	     "  -a, --address ADDRESS  HOST, HOST:PORT or a socket's path ($LCDMUX_ADDRESS, or "
	     "localhost:13666)\n"
	     "  --token-file FILE      the daemon's token ($LCDMUX_TOKEN_FILE)\n"
	     "  --timeout SECONDS      for connecting, and for each reply (5)\n"
	     "\nExit status: 0 done, 1 refused by the daemon, 2 wrong usage or file, 3 no daemon.");
	return DONE;
}

static bool next_argument_is(const struct invocation *invocation, const char *word)
{
	return invocation->count && !strcmp(invocation->argument[0], word);
}

static enum outcome run(struct invocation *invocation, const struct subcommand *subcommand)
{
	invocation->count--;
	invocation->argument++;
	if (next_argument_is(invocation, "--help"))
		return print_help();
	if (arguments_take_options(invocation, ALLOW_LINK | subcommand->options))
		return USAGE_ERROR;
	/* A single argument, such as a file's name, may come before the options too. */
	if (subcommand->max_args == 1 && invocation->count > 1) {
		char **file = invocation->argument++;

		invocation->count--;
		if (arguments_take_options(invocation, ALLOW_LINK | subcommand->options))
			return USAGE_ERROR;
		invocation->count++;
		invocation->argument = file;
	}
	if (invocation->count < subcommand->min_args || invocation->count > subcommand->max_args)
		return report_error(USAGE_ERROR, "usage: lcdctl %s [OPTION]... %s",
				    subcommand->name, subcommand->usage);
	return subcommand->run(invocation);
}

int main(int argc, char **argv)
{
	struct invocation invocation = { .timeout_ms = DEFAULT_TIMEOUT_MS,
					 .count = argc - 1,
					 .argument = argv + 1 };

	descriptors_fill_standard();
	signal(SIGPIPE, SIG_IGN);
	if (next_argument_is(&invocation, "--help") || next_argument_is(&invocation, "-h") ||
	    next_argument_is(&invocation, "help"))
		return print_help();
	if (next_argument_is(&invocation, "--version"))
		return puts("lcdctl " PACKAGE_VERSION) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
	if (arguments_take_options(&invocation, ALLOW_LINK))
		return USAGE_ERROR;
	for (size_t i = 0; i < SUBCOMMAND_COUNT; i++)
		if (next_argument_is(&invocation, subcommands[i].name))
			return run(&invocation, &subcommands[i]);
	if (!invocation.count)
		return report_error(USAGE_ERROR, "give a command; see lcdctl --help");
	return report_error(USAGE_ERROR, "unknown command %s; see lcdctl --help",
			    invocation.argument[0]);
}
