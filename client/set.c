/* lcdctl set and unset. With a pipe, set goes on for as long as that, and outlasts restarts. */
#include "client/link.h"
#include "client/pick.h"
#include "client/set_line.h"
#include "client/show.h"
#include "client/text_stream.h"
#include "proto/value_text.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define RETRY_MS 1000

/* The latest text for one label. */
struct latest {
	char *label;
	char *text;	  /* NULL once it has been sent */
	bool has_options; /* the daemon has had them on this connection */
	bool was_set;	  /* on any connection */
};

struct setter {
	const struct invocation *invocation;
	struct link link;
	long long retry_at_ms;
	bool warned;	      /* that the daemon cannot be reached */
	enum outcome failure; /* of the last line that was skipped or refused, or DONE */
	int count;
	struct latest values[MAX_VALUES];
};

/* Sends `set` or, if text is NULL, `unset`. */
static enum outcome send_command(struct link *link, const struct invocation *invocation,
				 bool with_options, const char *label, const char *text)
{
	char *line = NULL;
	size_t size;
	FILE *out = open_memstream(&line, &size);

	if (!out)
		return report_error(USAGE_ERROR, "out of memory");
	fputs(text ? "set" : "unset", out);
	set_line_option(out, "display", invocation->option[OPTION_DISPLAY]);
	set_line_option(out, "page", invocation->option[OPTION_PAGE]);
	set_line_option(out, "level", invocation->option[OPTION_LEVEL]);
	if (with_options) {
		set_line_option(out, "priority", invocation->option[OPTION_PRIORITY]);
		set_line_option(out, "duration", invocation->option[OPTION_DURATION]);
		set_line_options(out, invocation->value_option);
	}
	set_line_value(out, label, text);
	enum outcome outcome = fclose(out) ? report_error(USAGE_ERROR, "out of memory")
					   : link_request(link, line, NULL);

	free(line);
	return outcome;
}

static void disconnect(struct setter *setter)
{
	link_close(&setter->link);
	for (int i = 0; i < setter->count; i++)
		setter->values[i].has_options = false;
}

static bool gives_bounds(const struct invocation *invocation)
{
	const struct value_options *options = value_options_change(
		&no_value_options, invocation->value_option, &(struct option_error){ 0 });
	bool has_bounds = options && value_options_have_bounds(options);

	value_options_free(options);
	return has_bounds;
}

/* A refusal is about one line, so the others go on. Returns DONE or UNREACHABLE. */
static enum outcome send_value(struct setter *setter, struct latest *value)
{
	enum outcome outcome = DONE;

	/*
	 * A text that its limit cannot judge is refused if the two come together. After a restart,
	 * it must be marked as it was before, so the options go first, with no report.
	 */
	if (value->was_set && !value->has_options && gives_bounds(setter->invocation)) {
		outcome = send_command(&setter->link, setter->invocation, true, value->label,
				       UNKNOWN_TEXT);
		value->has_options = !outcome;
	}
	if (!outcome)
		outcome = send_command(&setter->link, setter->invocation, !value->has_options,
				       value->label, value->text);
	if (outcome == UNREACHABLE)
		return outcome;
	if (outcome)
		setter->failure = outcome;
	value->has_options |= !outcome;
	value->was_set |= !outcome;
	free(value->text);
	value->text = NULL;
	return DONE;
}

static bool has_unsent(const struct setter *setter)
{
	for (int i = 0; i < setter->count; i++)
		if (setter->values[i].text)
			return true;
	return false;
}

/* While the daemon is unreachable, this tries once a second, and keeps each label's latest text. */
static enum outcome send_unsent(struct setter *setter, bool is_last_try)
{
	enum outcome outcome = DONE;

	if (!has_unsent(setter))
		return DONE;
	if (setter->link.fd < 0 && !is_last_try && clock_ms(CLOCK_MONOTONIC) < setter->retry_at_ms)
		return DONE;
	if (setter->link.fd < 0)
		outcome = link_open(&setter->link, setter->invocation, setter->warned);
	for (int i = 0; !outcome && i < setter->count; i++)
		if (setter->values[i].text)
			outcome = send_value(setter, &setter->values[i]);
	setter->warned = outcome != DONE;
	if (outcome) {
		setter->retry_at_ms = clock_ms(CLOCK_MONOTONIC) + RETRY_MS;
		disconnect(setter);
	}
	return outcome == UNREACHABLE && !is_last_try ? DONE : outcome;
}

/* The table is as large as a page. A label whose value the daemon has refused gives way. */
static struct latest *find_latest(struct setter *setter, const char *label)
{
	struct latest *spare = NULL;

	for (int i = 0; i < setter->count; i++) {
		struct latest *value = &setter->values[i];

		if (!strcmp(value->label, label))
			return value;
		if (!value->text && (!spare || !value->has_options))
			spare = value;
	}
	char *copy = strdup(label);

	if (copy && setter->count < MAX_VALUES)
		spare = &setter->values[setter->count++];
	if (!copy || !spare) {
		free(copy);
		return NULL;
	}
	free(spare->label);
	spare->label = copy;
	spare->has_options = spare->was_set = false;
	return spare;
}

/* Uses label and text as scratch space. */
static void take_value(struct setter *setter, char *label, char *text)
{
	const char *pointer = setter->invocation->option[OPTION_PICK];
	char *picked = NULL;
	enum pick_result result = pointer ? pick_member(text, pointer, &picked) : PICK_OK;

	if (result && !text[strspn(text, " \t\r")])
		return;
	if (result) {
		/* Many devices send only the members that have changed. */
		report_error(DONE, "skipped \"%.40s\" for %.40s, which %s", text, pointer,
			     pick_complaint(result));
		setter->failure =
			result == PICK_NO_MEMBER && setter->count ? setter->failure : USAGE_ERROR;
		return;
	}
	struct latest *value = find_latest(setter, value_text_tidy(label));

	if (value) {
		free(value->text);
		value->text = strdup(value_text_tidy(picked ? picked : text));
	} else {
		setter->failure = report_error(USAGE_ERROR,
					       "skipped \"%.40s\": a page holds %d values at most",
					       label, MAX_VALUES);
	}
	free(picked);
}

/* label is NULL if the line has its own. */
static void take_line(struct setter *setter, char *label, char *line)
{
	char *equals = label ? NULL : strchr(line, '=');

	if (label) {
		take_value(setter, label, line);
	} else if (equals) {
		*equals = '\0';
		take_value(setter, line, equals + 1);
	} else if (*value_text_tidy(line)) {
		setter->failure = report_error(
			USAGE_ERROR,
			"skipped \"%.40s\", which is not LABEL=TEXT, such as Disk=91%%", line);
	}
}

static enum outcome read_input(struct setter *setter, char *label, struct text_stream *input)
{
	enum outcome outcome = DONE;
	enum line_result result;
	char *line;

	if (!text_stream_read(input))
		return report_error(USAGE_ERROR,
				    "the input is not text; send UTF-8, or the locale's charset");
	while (!outcome &&
	       (result = lines_next(&input->lines, input->at_end, &line)) != LINE_NONE) {
		if (result == LINE_TOO_LONG)
			setter->failure = report_error(
				USAGE_ERROR, "skipped a line of more than %d bytes", MAX_LINE);
		else
			take_line(setter, label, line);
		outcome = send_unsent(setter, false);
	}
	return outcome;
}

static enum outcome follow_input(struct setter *setter, char *label)
{
	struct text_stream input = { 0 };
	enum outcome outcome = DONE;

	while (!outcome && !input.at_end) {
		struct pollfd ready[] = { { STDIN_FILENO, POLLIN }, { setter->link.fd, POLLIN } };

		poll(ready, 2, has_unsent(setter) ? RETRY_MS : -1);
		/* The daemon has closed the connection. Sending an old text again would be a lie.
		 */
		if (ready[1].revents)
			disconnect(setter);
		outcome = ready[0].revents ? read_input(setter, label, &input)
					   : send_unsent(setter, false);
	}
	lines_clear(&input.lines);
	return outcome;
}

static bool are_all_values(const struct invocation *invocation)
{
	for (int i = 0; i < invocation->count; i++)
		if (!strchr(invocation->argument[i], '='))
			return false;
	return true;
}

/* Takes one LABEL=TEXT, in so many arguments from `first` on. */
static enum outcome take_arguments(struct setter *setter, int first, int count)
{
	struct invocation words = { .count = count,
				    .argument = setter->invocation->argument + first };
	char *line = show_join_arguments(&words), *equals = line ? strchr(line, '=') : NULL;
	enum outcome outcome = line ? DONE : USAGE_ERROR;

	if (line && !equals) {
		outcome = report_error(USAGE_ERROR,
				       "give LABEL=TEXT, such as Disk=91%%; see lcdctl --help");
	} else if (equals && !strcmp(equals, "=-")) {
		*equals = '\0';
		outcome = follow_input(setter, line);
	} else if (equals) {
		take_line(setter, NULL, line);
	}
	free(line);
	return outcome;
}

enum outcome run_set(const struct invocation *invocation)
{
	struct setter setter = { invocation, .link.fd = -1 };
	const char *pointer = invocation->option[OPTION_PICK];
	int step = are_all_values(invocation) ? 1 : invocation->count;
	enum outcome outcome = DONE;

	if (pointer && *pointer != '/')
		return report_error(USAGE_ERROR,
				    "--pick takes a JSON pointer, such as /ENERGY/Power");
	if (!invocation->count)
		outcome = follow_input(&setter, NULL);
	for (int first = 0; !outcome && first < invocation->count; first += step)
		outcome = take_arguments(&setter, first, step);
	if (!outcome)
		outcome = send_unsent(&setter, true);
	link_close(&setter.link);
	for (int i = 0; i < setter.count; i++) {
		free(setter.values[i].label);
		free(setter.values[i].text);
	}
	return outcome ? outcome : setter.failure;
}

enum outcome run_unset(const struct invocation *invocation)
{
	char *label = show_join_arguments(invocation);
	struct link link = { .fd = -1 };
	enum outcome outcome = label ? DONE : USAGE_ERROR;

	/* An empty variable in a script must not remove the whole page. */
	if (label && invocation->count && !*value_text_tidy(label))
		outcome = report_error(USAGE_ERROR,
				       "the label is empty; to remove the whole page, give none");
	if (!outcome)
		outcome = link_open(&link, invocation, false);
	if (!outcome)
		outcome = send_command(&link, invocation, false, label, NULL);
	link_close(&link);
	free(label);
	return outcome;
}
