/* The fields whose text is the user's own: text, file and exec. */
#include "client/charset.h"
#include "client/sysinfo/command.h"
#include "client/sysinfo/worker.h"
#include "proto/encoding.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* An empty line leaves it unknown. */
static void show_line(struct field *field, const char *line)
{
	if (*line)
		SET_TEXT(field, "%.*s", FIELD_TEXT_SIZE - 1, line);
}

static enum pick_result pick_line(const char *bytes, size_t size, const char *pointer,
				  char line[FIELD_TEXT_SIZE])
{
	char name[CHARSET_NAME_SIZE], *member = NULL;
	char *json = size ? encoding_read_message(bytes, size, charset_of_locale(name)) : NULL;
	enum pick_result result = json ? pick_member(json, pointer, &member) : PICK_NOT_JSON;

	first_line_of(member ? member : "", line, FIELD_TEXT_SIZE);
	free(member);
	free(json);
	return result;
}

static void note_pick(struct field *field, const struct machine *machine, const char *what,
		      enum pick_result result)
{
	if (result)
		field_warn(field, machine, "cannot pick %.80s: the %s %s", field->pick, what,
			   pick_complaint(result));
	else
		field->is_failing = false;
}

void read_text(struct field *field, const struct machine *machine)
{
	if (field->pick) {
		if (!*field->source)
			note_pick(field, machine, "text",
				  pick_line(field->argument, strlen(field->argument), field->pick,
					    field->source));
		show_line(field, field->source);
		return;
	}
	if (!*field->source)
		first_line_of(field->argument, field->source, FIELD_TEXT_SIZE);
	if (*field->source)
		show_line(field, field->source);
	else
		*field->text = '\0';
}

static int read_member(int fd, const char *pointer, struct answer *answer)
{
	struct whole_text text = { 0 };
	int error = whole_text_read_all(&text, fd);

	if (!error)
		answer->pick_result = pick_line(text.bytes, text.size, pointer, answer->line);
	whole_text_clear(&text);
	return error;
}

static int read_first_line(int fd, struct answer *answer)
{
	struct first_line line = { 0 };
	int error = first_line_read(&line, fd) < 0 ? errno : 0;

	/* A line that did not fit may be a progress meter, whose last state counts. */
	while (line.total >= FIRST_LINE_BUFFER && !line.dropped && !first_line_is_endless(&line) &&
	       first_line_read(&line, fd) > 0)
		continue;
	if (error || first_line_is_endless(&line))
		return error ? error : EFBIG;
	if (!first_line_text(&line, true, answer->line, sizeof(answer->line)))
		return EILSEQ;
	return *answer->line ? 0 : ENODATA;
}

/* A FIFO or a device that has nothing to say is not waited for. */
static int read_path(const struct question *question, struct answer *answer)
{
	int fd = open(question->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);

	if (fd < 0)
		return errno;
	int error = *question->pick ? read_member(fd, question->pick, answer)
				    : read_first_line(fd, answer);

	close(fd);
	return error;
}

void read_file(struct field *field, const struct machine *machine)
{
	const struct answer *answer = worker_ask(field, machine, read_path);

	if (!answer->error)
		note_pick(field, machine, "file", answer->pick_result);
	else if (answer->error != EINPROGRESS)
		field_warn(field, machine, "cannot read a line of text: %s",
			   strerror(answer->error));
	show_line(field, answer->error ? "" : answer->line);
}

/* JSON is read when the run is over. A program such as smartctl prints it with any status. */
static void take_json(struct field *field, const struct machine *machine)
{
	struct command *command = field->command;

	if (command->pid && !*command->failure)
		return;
	enum pick_result result =
		pick_line(command->all.bytes, command->all.size, field->pick, field->source);

	if (*command->failure)
		field_warn(field, machine, "%s", command->failure);
	else
		note_pick(field, machine, "output", result);
	whole_text_clear(&command->all);
}

/* The last run's line stays until this run has printed a whole one, or is over. */
static void take_line(struct field *field, const struct machine *machine)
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
	if (!field->command && !(field->command = command_new(field->argument, field->pick)))
		return;
	struct command *command = field->command;

	if (command->pid || machine->now_ms >= field->due_ms) {
		if (command->pid) {
			command_advance(command, machine->now_ms);
		} else {
			field->due_ms = machine->reads_once
						? LLONG_MAX
						: machine->now_ms + field_period_ms(field, machine);
			command_start(command, machine->now_ms);
		}
		(field->pick ? take_json : take_line)(field, machine);
		field->is_fresh |= !command->pid;
	}
	show_line(field, field->source);
}
