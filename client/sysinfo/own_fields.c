/* The fields whose text is the user's own: text, file and exec. */
#include "client/sysinfo/command.h"
#include "client/sysinfo/label.h"
#include "client/sysinfo/worker.h"
#include "proto/reading.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#define COMMAND_PERIOD_MS 10000
#define MIN_VALUE_CELLS 4 /* as the built-in readings have, so that they line up */
#define MAX_VALUE_CELLS 5
#define BLANKS " \t"

static bool is_percentage(const char *text, double *percent)
{
	return !strcmp(text + strspn(text, "0123456789.," BLANKS NO_BREAK_SPACE_UTF8), "%") &&
	       reading_parse(text, percent) == READING_OK;
}

/*
 * A percentage, and a short value with a label, are laid out as readings. The field keeps the room
 * of its widest text, so that the others do not move about. An empty line leaves it unknown.
 */
static void show_line(struct field *field, const char *line)
{
	double percent;

	if (*line) {
		SET_TEXT(field, "%s", line);
		field->has_bar = is_percentage(line, &percent);
		if (field->has_bar)
			field->level = MIN(percent, 100);
	}
	field->widest_text = MAX(field->widest_text, text_cells(field->text));
	if (field->has_bar)
		field->value_width = MAX(MIN_VALUE_CELLS, text_cells(field->text));
	else if (*field->label && field->widest_text <= MAX_VALUE_CELLS)
		field->value_width = MAX(MIN_VALUE_CELLS, field->widest_text);
	else
		field->value_width = 0;
}

void read_text(struct field *field, const struct machine *machine)
{
	if (!*field->source)
		first_line_of(field->argument, field->source, FIELD_TEXT_SIZE);
	if (*field->source)
		show_line(field, field->source);
	else
		*field->text = '\0';
}

/* A FIFO or a device that has nothing to say is not waited for. */
static int read_first_line(const struct machine *machine, const char *path, struct answer *answer)
{
	struct first_line line = { 0 };
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

	if (fd < 0)
		return errno;
	int error = first_line_read(&line, fd) < 0 ? errno : 0;

	/* A line that did not fit may be a progress meter, whose last state counts. */
	while (line.total >= FIRST_LINE_BUFFER && !line.dropped && !first_line_is_endless(&line) &&
	       first_line_read(&line, fd) > 0)
		continue;
	close(fd);
	if (error || first_line_is_endless(&line))
		return error ? error : EFBIG;
	if (!first_line_text(&line, true, answer->line, sizeof(answer->line)))
		return EILSEQ;
	return *answer->line ? 0 : ENODATA;
}

void read_file(struct field *field, const struct machine *machine)
{
	const struct answer *answer = worker_ask(field, machine, read_first_line);

	if (!answer->error)
		field->is_failing = false;
	else if (answer->error != EINPROGRESS)
		field_warn(field, machine, "cannot read a line of text: %s",
			   strerror(answer->error));
	show_line(field, answer->error ? "" : answer->line);
}

/* The last run's line stays until this run has printed a whole one, or is over. */
static void take_output(struct field *field, const struct machine *machine)
{
	const struct command *command = field->command;
	bool is_over = !command->pid || *command->failure;
	char line[FIELD_TEXT_SIZE];
	bool is_text = first_line_text(&command->output, is_over, line, sizeof(line));

	if (is_over || *line)
		memcpy(field->source, line, strlen(line) + 1);
	if (*command->failure)
		field_warn(field, machine, "%s", command->failure);
	else if (is_over && !*line)
		field_warn(field, machine, "it printed %s",
			   is_text ? "nothing" : "something that is not text");
	else if (is_over)
		field->is_failing = false;
}

void read_exec(struct field *field, const struct machine *machine)
{
	if (!field->command && !(field->command = command_new(field->argument)))
		return;
	struct command *command = field->command;

	if (command->pid) {
		command_advance(command, machine->now_ms);
		take_output(field, machine);
	} else if (machine->now_ms >= field->due_ms) {
		field->due_ms = machine->now_ms + MAX(COMMAND_PERIOD_MS, machine->interval_ms);
		command_start(command, machine->now_ms);
		take_output(field, machine);
	}
	show_line(field, field->source);
}
