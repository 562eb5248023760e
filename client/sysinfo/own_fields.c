/* The fields whose text is the user's own: text, file and exec. */
#include "client/charset.h"
#include "client/sysinfo/command.h"
#include "client/sysinfo/label.h"
#include "client/sysinfo/worker.h"
#include "proto/encoding.h"
#include "proto/flatten.h"
#include "proto/reading.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#define COMMAND_PERIOD_MS 10000
#define MIN_VALUE_CELLS 4 /* as the built-in readings have, so that they line up */
#define MAX_VALUE_CELLS 5
#define BLANKS " \t"

/*
 * Cleans the bytes up as a message's are. Returns false, with an empty line, if they are not text.
 */
static bool take_first_line(const char *bytes, size_t size, char line[FIELD_TEXT_SIZE])
{
	char name[CHARSET_NAME_SIZE];
	char *text = encoding_read_message(bytes, size, charset_of_locale(name));

	*line = '\0';
	if (!text)
		return false;
	flatten_output(text);
	const char *start = text + strspn(text, BLANKS "\n");
	size_t length = strcspn(start, "\n");

	if (length >= FIELD_TEXT_SIZE)
		length = encoding_whole_characters(start, FIELD_TEXT_SIZE - 1);
	while (length && strchr(BLANKS, start[length - 1]))
		length--;
	snprintf(line, FIELD_TEXT_SIZE, "%.*s", (int)length, start);
	free(text);
	return true;
}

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
		take_first_line(field->argument, strlen(field->argument), field->source);
	if (*field->source)
		show_line(field, field->source);
	else
		*field->text = '\0';
}

/* A FIFO or a device that has nothing to say is not waited for. */
static int read_first_line(const struct machine *machine, const char *path, struct answer *answer)
{
	char bytes[COMMAND_OUTPUT_SIZE];
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	ssize_t size = fd < 0 ? -1 : read(fd, bytes, sizeof(bytes));
	int error = errno;

	if (fd >= 0)
		close(fd);
	if (size < 0)
		return error;
	if (!take_first_line(bytes, (size_t)size, answer->line))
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
	size_t size = MIN(command->size, sizeof(command->output));
	const char *last_break = memrchr(command->output, '\n', size);
	bool is_over = !command->pid || *command->failure;
	char line[FIELD_TEXT_SIZE];

	if (!is_over)
		size = last_break ? (size_t)(last_break - command->output) : 0;
	bool is_text = take_first_line(command->output, size, line);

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
	if (!field->command && !(field->command = command_new()))
		return;
	struct command *command = field->command;

	if (command->pid) {
		command_advance(command, machine->now_ms);
		take_output(field, machine);
	} else if (machine->now_ms >= field->due_ms) {
		field->due_ms = machine->now_ms + MAX(COMMAND_PERIOD_MS, machine->interval_ms);
		command_start(command, field->argument, machine->now_ms);
		take_output(field, machine);
	}
	show_line(field, field->source);
}
