/* The status page's exec field, with real shells and the time passed in. */
#include "client/sysinfo/command.h"
#include "client/sysinfo/fields.h"
#include "client/sysinfo/secrets.h"
#include "tests/unit/unit.h"

#include <poll.h>
#include <unistd.h>

static struct machine machine;
static struct fields fields;
static char warnings[1024];
static int alive[2]; /* a pipe that every process of the command inherits */

static void warn(const char *text)
{
	string_append(warnings, sizeof(warnings), "%s\n", text);
}

static struct field *start(const char *script)
{
	static char word[256];
	char error[FIELD_ERROR_SIZE];

	snprintf(word, sizeof(word), "Job=exec:%s", script);
	fields_clear(&fields);
	*warnings = '\0';
	machine = (struct machine){ .warn = warn, .now_ms = 1000 };
	ck_assert(fields_parse(&fields, (char *[]){ word }, 1, &machine, error) && !pipe(alive));
	fields_sample(&fields, &machine);
	close(alive[1]);
	return fields.field;
}

static void await_end(const struct field *field)
{
	while (field->command->pid) {
		struct pollfd fds[FDS_PER_FIELD * MAX_FIELDS];

		poll(fds, fields_list_fds(&fields, fds), 2);
		fields_update_text(&fields, &machine);
	}
}

static void assert_none_is_left(void)
{
	char byte;

	ck_assert_int_eq(poll(&(struct pollfd){ alive[0], POLLIN }, 1, 20000), 1);
	ck_assert_int_eq(read(alive[0], &byte, 1), 0);
	close(alive[0]);
}

static const char *const runs[][3] = {
	{ "printf '\\033[1m7 jobs\\033[0m\\nmore'", "7 jobs", "" },
	{ "cat; printf done", "done", "" },
	{ "sleep 60 & echo started", "started", "" },
	{ "echo inactive; exit 3", "inactive", ": it ended with status 3\n" },
	{ "echo 'no UPS' >&2; echo more >&2; false", "?", ": it ended with status 1: no UPS\n" },
	{ "kill -PIPE $$", "?", "signal 13\n" },
	{ "true", "?", "it printed nothing\n" },
	{ "printf '\\377\\0\\1\\2\\377'", "?", "not text\n" },
	{ "sleep 60 & yes", "y", "more than 64 KiB" },
	{ "yes | head -c 65536", "y", "" },
	{ "yes | head -c 65537", "y", "more than 64 KiB" },
	{ "head -c 9000000 /dev/zero >&2; echo ok", "ok", "" },
	{ "yes ab | tr '\\n' '\\r' | head -c 4194304 >&2; echo ok", "ok", "" },
	{ "yes ab | tr '\\n' '\\r' | head -c 4194305 >&2; sleep 60", "?", "more than 4 MiB" },
	{ "seq -f 'At %g' 20000 | tr '\\n' '\\r'; echo; echo more", "At 20000", "" },
	{ "printf 'At 0000'; seq -f '~~~~%04g' 3000 | tr -d '\\n' | tr '~' '\\b'", "At 3000", "" },
	{ "yes '' | head -n 5000; echo late; seq 2000 | tr '\\n' '\\r'", "late", "" },
	{ "timeout 60 sleep 60 & sleep 0.2; echo ok", "ok", "" },
	{ "echo >&2; printf 'a\\r\\033[31mred\\n' >&2; false", "?",
	  "Job: it ended with status 1: red\n" },
	{ "echo bad --token hunter >&2; false", "?",
	  "Job: it ended with status 1: bad --token ...\n" },
};

START_TEST(a_command_shows_its_first_line_and_leaves_nothing_behind)
{
	struct field *field = start(runs[_i][0]);

	for (int run = 0; run < 2; run++) {
		await_end(field);
		ck_assert_str_eq(field->text, runs[_i][1]);
		ASSERT_CONTAINS(warnings, runs[_i][2]);
		ck_assert_int_eq(!*warnings, !*runs[_i][2]);
		ck_assert_ptr_eq(strchr(warnings, '\n'), strrchr(warnings, '\n'));
		machine.now_ms += 7200000;
		fields_sample(&fields, &machine);
	}
	assert_none_is_left();
	fields_clear(&fields);
}
END_TEST

START_TEST(a_command_that_hangs_is_ended_after_ten_seconds)
{
	struct field *field = start("sleep 60 & timeout 60 sh -c 'echo early; sleep 60' | cat");
	pid_t pid = field->command->pid;

	poll(&(struct pollfd){ field->command->output_fd, POLLIN }, 1, -1);
	machine.now_ms += 9999;
	fields_sample(&fields, &machine);
	ck_assert_str_eq(field->text, "early");
	ck_assert(field->command->pid == pid && !*warnings);
	machine.now_ms++;
	if (_i) {
		fields_clear(&fields);
	} else {
		await_end(field);
		ASSERT_CONTAINS(warnings, "it ran for 10 s");
	}
	assert_none_is_left();
}
END_TEST

START_TEST(a_command_that_is_still_starting_processes_leaves_none)
{
	struct field *field = start("timeout 60 sh -c 'for n in $(seq 300); do sleep 30 & [ $n != "
				    "20 ] || echo >&2; done; wait' | cat");

	poll(&(struct pollfd){ field->command->error_fd, POLLIN }, 1, -1);
	fields_clear(&fields);
	assert_none_is_left();
}
END_TEST

START_TEST(a_command_runs_every_ten_seconds_or_at_a_longer_interval)
{
	struct field *field = start("echo $$");
	char first[FIELD_TEXT_SIZE];

	machine.interval_ms = 60000;
	for (int period = 10000; period <= 60000; period += 50000) {
		await_end(field);
		memcpy(first, field->text, sizeof(first));
		machine.now_ms += period - 1;
		fields_sample(&fields, &machine);
		ck_assert_int_eq(field->command->pid, 0);
		machine.now_ms++;
		fields_sample(&fields, &machine);
		ck_assert_int_ne(field->command->pid, 0);
		ck_assert_str_eq(field->text, first);
	}
	assert_none_is_left();
	fields_clear(&fields);
}
END_TEST

/* A command, its error, and what is logged of that. */
static const char *const secrets[][3] = {
	{ "wget $URL", "http://me:pw@nas:81/bot1/x?apikey=abc: failed",
	  "http://nas:81/... failed" },
	{ "get", "no route to https://nas", "no route to https://nas" },
	{ "get", "404 for /api?k=abc&x=1 again? Yes", "404 for /api?... again? Yes" },
	{ "get", "bad API_KEY='abc' for unit=3", "bad API_KEY=...' for unit=3" },
	{ "get -H 'Authorization: Bearer abc.def'", "‘abc.def’ is wrong", "‘...’ is wrong" },
	{ "get -u me:pw host", "me:pw, says the host's meter", "...:..., says the host's meter" },
	{ "sql -phunter", "bad option -phunter: hunter?", "bad option ...: ...?" },
	{ "get", "0123456789abcdef 0123456789abcde", "... 0123456789abcde" },
	{ "cat /sys/block/md0", "cat: /sys/block/md0: No such file",
	  "cat: /sys/block/md0: No such file" },
	{ "get", "password is required", "password is required" },
};

START_TEST(secrets_are_taken_out_of_an_error)
{
	char out[80];

	secrets_hide(secrets[_i][1], secrets[_i][0], out, sizeof(out));
	ck_assert_str_eq(out, secrets[_i][2]);
}
END_TEST

START_TEST(the_log_never_quotes_a_command)
{
	char error[FIELD_ERROR_SIZE];

	fields_clear(&fields);
	*warnings = '\0';
	machine = (struct machine){ .warn = warn };
	ck_assert(
		fields_parse(&fields, (char *[]){ "text:a", "exec:false x" }, 2, &machine, error));
	fields_sample(&fields, &machine);
	await_end(&fields.field[1]);
	ck_assert_str_eq(warnings, "field 2 (exec): it ended with status 1\n");
	fields_clear(&fields);
	ck_assert(!fields_parse(&fields, (char *[]){ "A=exe:curl http://x/?k=abc" }, 1, &machine,
				error));
	ASSERT_CONTAINS(error, "unknown field A=exe:curl http://x/...; there");
	fields_clear(&fields);
}
END_TEST

void add_exec_tests(TCase *tests)
{
	tcase_add_loop_test(tests, secrets_are_taken_out_of_an_error, 0, COUNT(secrets));
	tcase_add_test(tests, the_log_never_quotes_a_command);
	tcase_add_loop_test(tests, a_command_shows_its_first_line_and_leaves_nothing_behind, 0,
			    COUNT(runs));
	tcase_add_loop_test(tests, a_command_that_hangs_is_ended_after_ten_seconds, 0, 2);
	tcase_add_test(tests, a_command_that_is_still_starting_processes_leaves_none);
	tcase_add_test(tests, a_command_runs_every_ten_seconds_or_at_a_longer_interval);
}
