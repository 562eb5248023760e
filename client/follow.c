/*
 * lcdctl follow: shows each line of standard input as it comes, and outlasts the daemon's restarts.
 */
#include "client/link.h"
#include "client/show.h"
#include "client/text_stream.h"
#include "proto/flatten.h"
#include "proto/reading.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define RETRY_MS 1000
#define PAUSE_MS 100 /* before a line that has no terminator yet is shown */
#define NO_OPTION (-1)
#define SEPARATORS " \t="

struct follower {
	const struct invocation *invocation;
	int value_option; /* the option that was given as "-", or NO_OPTION */
	char *label;	  /* the arguments */
	struct link link;
	char latest[MAX_LINE + 1];
	bool unsent, warned;
	time_t failed_at;
	long long unfinished_due_ms; /* when to show the unfinished line, or 0 */
};

static bool may_go_on(enum outcome outcome)
{
	return outcome == DONE || outcome == UNREACHABLE;
}

/*
 * Sends the latest line, and reconnects first if need be. While the daemon is unreachable only that
 * line is kept, and reconnecting is tried once a second, or at once for the final attempt.
 */
static enum outcome send_latest(struct follower *follower, bool final_attempt)
{
	enum outcome outcome = DONE;

	if (follower->link.fd < 0 && !final_attempt && follower->failed_at == time(NULL))
		return UNREACHABLE;
	if (follower->link.fd < 0)
		outcome = link_open(&follower->link, follower->invocation, follower->warned);
	if (!outcome)
		outcome = link_request(&follower->link, follower->latest, NULL);
	follower->unsent = follower->warned = outcome != DONE;
	if (outcome) {
		follower->failed_at = time(NULL);
		link_close(&follower->link);
	}
	return outcome;
}

/* A word that ends in a colon is a label, even if it is a number, as in "Core 1: 61". */
static enum reading_result parse_word(const char *word, double *value)
{
	char copy[MAX_LINE + 1];
	int length = snprintf(copy, sizeof(copy), "%.*s", (int)strcspn(word, SEPARATORS), word);

	return length && word[length - 1] == ':' ? READING_NO_NUMBER : reading_parse(copy, value);
}

/*
 * Finds the line's first word that is a number, and points *word at it. Sets *is_whole_line if the
 * line has only that and a unit.
 */
static enum reading_result find_value(const char *line, double *value, const char **word,
				      bool *is_whole_line)
{
	enum reading_result result =
		strchr(line, ':') ? READING_NO_NUMBER : reading_parse(line, value);

	*is_whole_line = result == READING_OK;
	*word = line;
	for (const char *at = line; *at && result == READING_NO_NUMBER;
	     at += strcspn(at, SEPARATORS)) {
		*word = at += strspn(at, SEPARATORS);
		result = parse_word(at, value);
	}
	return result;
}

/*
 * Makes the command for a line that holds a value. Returns false, with a warning, if it has none.
 */
static bool format_value(struct follower *follower, char *line, bool finished)
{
	struct invocation invocation = *follower->invocation;
	bool is_whole_line;
	char word[32 + READING_UNIT_SIZE], unit[READING_UNIT_SIZE];
	const char *number;
	double value;
	enum reading_result result = find_value(line, &value, &number, &is_whole_line);

	if (result != READING_OK) {
		if (finished)
			report_error(DONE, "skipped \"%.40s\", which has %s", line,
				     result == READING_AMBIGUOUS
					     ? "a comma that may mark thousands or decimals"
					     : "no number");
		return false;
	}
	/* The daemon compares a prefix with that of --max. */
	snprintf(word, sizeof(word), "%.17g%s", value, reading_unit(number, unit) ? unit : "");
	invocation.option[follower->value_option] = word;
	show_format(&invocation, invocation.count || is_whole_line ? follower->label : line,
		    follower->latest);
	return true;
}

static enum outcome show_line(struct follower *follower, char *line, bool finished)
{
	flatten_output(line);
	/* A line of nothing but escape sequences, such as one that erases, leaves the last one. */
	if (!*line)
		return DONE;
	if (follower->value_option == NO_OPTION)
		show_format(follower->invocation, line, follower->latest);
	else if (!format_value(follower, line, finished))
		return DONE;
	follower->unsent = true;
	return send_latest(follower, false);
}

static enum outcome show_unfinished(struct follower *follower, const struct text_stream *input)
{
	char line[MAX_LINE + 1];
	size_t size = (size_t)snprintf(line, sizeof(line), "%s", lines_unfinished(&input->lines));

	follower->unfinished_due_ms = 0;
	line[encoding_whole_characters(line, size < MAX_LINE ? size : MAX_LINE)] = '\0';
	return show_line(follower, line, false);
}

static enum outcome read_input(struct follower *follower, struct text_stream *input)
{
	enum outcome outcome = DONE;
	char *line;

	if (!text_stream_read(input))
		return report_error(USAGE_ERROR,
				    "the input is not text; send UTF-8, or the locale's charset");
	while (may_go_on(outcome) && lines_next(&input->lines, input->at_end, &line) != LINE_NONE) {
		follower->unfinished_due_ms = 0;
		outcome = show_line(follower, line, true);
	}
	/* A graph would get the value twice, so it waits for the end of the line. */
	if (*lines_unfinished(&input->lines) && !follower->unfinished_due_ms &&
	    !follower->invocation->option[OPTION_GRAPH])
		follower->unfinished_due_ms = clock_ms(CLOCK_MONOTONIC) + PAUSE_MS;
	return outcome;
}

static int poll_timeout_ms(const struct follower *follower)
{
	if (!follower->unfinished_due_ms)
		return follower->unsent ? RETRY_MS : -1;
	long long left = follower->unfinished_due_ms - clock_ms(CLOCK_MONOTONIC);

	return left > 0 ? (int)left : 0;
}

static enum outcome wait_and_work(struct follower *follower, struct text_stream *input)
{
	struct pollfd ready[] = { { STDIN_FILENO, POLLIN, 0 }, { follower->link.fd, POLLIN, 0 } };

	poll(ready, 2, poll_timeout_ms(follower));
	if (ready[1].revents) {
		/*
		 * The daemon has closed the connection, and may restart without its messages. Send
		 * the line again, unless it has a time to live and so may have expired.
		 */
		link_close(&follower->link);
		follower->unsent = !follower->invocation->option[OPTION_TTL];
	}
	if (follower->unfinished_due_ms && clock_ms(CLOCK_MONOTONIC) >= follower->unfinished_due_ms)
		return show_unfinished(follower, input);
	if (ready[0].revents)
		return read_input(follower, input);
	return follower->unsent ? send_latest(follower, false) : DONE;
}

static int find_value_option(const struct invocation *invocation)
{
	for (int option = OPTION_BAR; option <= OPTION_GRAPH; option++)
		if (invocation->option[option] && !strcmp(invocation->option[option], "-"))
			return option;
	return NO_OPTION;
}

enum outcome run_follow(const struct invocation *invocation)
{
	struct follower follower = { invocation, find_value_option(invocation), .link.fd = -1 };
	struct text_stream input = { 0 };
	enum outcome outcome = DONE;

	if (invocation->count && follower.value_option == NO_OPTION)
		return report_error(USAGE_ERROR,
				    "follow takes a label only with --bar - or --graph -");
	if (!(follower.label = show_join_arguments(invocation)))
		return USAGE_ERROR;
	while (!input.at_end && may_go_on(outcome))
		outcome = wait_and_work(&follower, &input);
	if (follower.unsent && may_go_on(outcome))
		outcome = send_latest(&follower, true);
	free(follower.label);
	lines_clear(&input.lines);
	link_close(&follower.link);
	return outcome;
}
