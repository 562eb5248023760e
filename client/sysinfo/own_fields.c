/* The fields whose text is the user's own: text, file and exec. */
#include "client/sysinfo/command.h"
#include "client/sysinfo/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

/* An empty line leaves it unknown. */
static void show_line(struct field *field, const char *line)
{
	if (*line)
		SET_TEXT(field, "%.*s", FIELD_TEXT_SIZE - 1, line);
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
