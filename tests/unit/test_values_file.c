/* Saving the pages, and restoring them. */
#include "state/file_kind.h"
#include "tests/unit/unit.h"
#include "util/file.h"

#define MINUTE (60 * SECOND)
#define HEAD "{\"format\":1,\"time\":5000,\"values\":["
#define ITEM "{\"display\":\"hd44780\",\"page\":\"main\",\"text\":\"1\",\"age\":0,"
#define GOOD ITEM "\"label\":\"a\",\"options\":{}}"

static const struct state_timestamp saved = { "boot", 100 * SECOND, 5000 * SECOND };

static int restore(const char *text, const struct state_timestamp *now, struct failure *failure)
{
	begin("", "");
	return world_restore_values(world, text, strlen(text), now, failure);
}

/* The state file is in /run, so only the values file is left. */
static void reboot(nanos downtime)
{
	struct state_timestamp now = { "next", SECOND, saved.calendar + downtime };
	char *text = world_values(world, &saved);

	ck_assert_int_eq(restore(text, &now, &(struct failure){ 0 }), 0);
	free(text);
}

START_TEST(every_option_comes_back_as_it_was)
{
	begin("", "");
	RUN("set -page \"a \\\"b\" -priority info -duration 2.5 -unit V -decimals 1 -scale 2 -min "
	    "1 "
	    "-max 9 -graph 4m -warn 3 -crit 7 -alert warn -for 1 -ttl 1h -missing error -caption C "
	    "-width 6 -trend 1m x=2\nset -as text -names a=b -ok b K\xfc=a\nset Gone=null");
	world_send(world, 1, "own_pages pi\nset Owned=1");
	world_run(world, 2 * SECOND);
	char *before = world_values(world, &saved);

	restart("", "");
	ck_assert_str_eq(list_values("label text severity age"),
			 "x 4.0V warning 2.000|Kü b - 2.000|Gone ? - 2.000|");
	world_run(world, 0);
	char *after = world_values(world, &saved);

	ck_assert_str_eq(after, before);
	ASSERT_CONTAINS(after, "\"priority\":\"info\",\"duration\":2.5,");
	ASSERT_CONTAINS(after, "null,4,4,4]");
	free(before);
	free(after);
}
END_TEST

START_TEST(a_restart_is_no_news)
{
	begin("", "");
	RUN("set -crit 80 a=81\nset a=79\nack\nset -warn 80 b=81\nset b=79\nset -crit 80 c=1");
	RUN("set c=slow\nset -crit 80 d=81\nset d=null\nack -all");
	restart("", "");
	world_run(world, 10 * MINUTE);
	ck_assert_str_eq(list_values("severity"), "critical|warning|warning|critical|");
	ck_assert_str_eq(list_messages("acknowledged text"), "true a\n79|true d\n?|");
	ck_assert_str_eq(list_history("event"), "began|acknowledged|began|acknowledged|");
	reboot(MINUTE);
	ck_assert_str_eq(list_messages("severity"), "critical|critical|");
	RUN("set a=76\nset d=76");
	ck_assert_str_eq(list_messages("severity"), "");
}
END_TEST

START_TEST(a_problem_from_silence_ends_with_any_report_in_order)
{
	begin("", "");
	RUN("set -crit 80 -for 1m -ttl 1m -missing critical a=1");
	world_run(world, MINUTE);
	if (_i)
		reboot(MINUTE);
	else
		restart("", "");
	ck_assert_str_eq(list_messages("severity"), "critical|");
	RUN("set a=%d", _i ? 81 : 79);
	ck_assert_str_eq(list_messages("severity"), "");
}
END_TEST

START_TEST(senders_have_their_ttl_or_five_minutes_after_a_start)
{
	static const int ttls[] = { 299, 301 }, graces[] = { 299, 300 };

	begin("", "");
	RUN("set -warn 80 -ttl %d a=1\nset -ttl %d b=1", ttls[_i], ttls[_i]);
	reboot(MINUTE * 60 * 48);
	world_run(world, graces[_i] * SECOND - MS);
	ck_assert_str_eq(list_values("text severity"), "? -|? -|");
	world_run(world, MS);
	ck_assert_str_eq(list_values("label severity"), "a warning|");
	ck_assert_str_eq(list_messages("severity"), "warning|");
}
END_TEST

START_TEST(a_clock_that_is_set_late_ages_only_what_was_restored)
{
	begin("", "");
	RUN("set -ttl 1h a=1\nset -ttl 1h b=1");
	reboot(MINUTE);
	RUN("set b=2");
	file_kinds[SAVED_VALUES].age(&(struct restoration){ 0 }, world->hub, 59 * MINUTE);
	ck_assert_str_eq(list_values("text age"), "? 3600.000|2 0.000|");
}
END_TEST

/* The last is when the change is saved: 'u' within a second, 'm' in 15 minutes, or '-' never. */
static const char *const changes[][2] = {
	{ "set new=1", "u" },
	{ "unset a", "u" },
	{ "unset", "u" },
	{ "set -unit V a=1", "u" },
	{ "set -priority info a=1", "u" },
	{ "set -duration 3 a=1", "u" },
	{ "set a=81", "u" },
	{ "set a=slow", "u" },
	{ "set a=2", "m" },
	{ "set timed=1", "m" },
	{ "set aged=1", "m" },
	{ "set -warn 80 -priority background a=1", "-" },
	{ "set -decimals x a=2", "-" },
	{ "own_pages pi\nset -warn 0 -priority info a=1\nset a=2\nunset", "-" },
};

START_TEST(only_texts_wait_to_be_saved)
{
	const struct file_kind *kind = &file_kinds[SAVED_VALUES];

	begin("", "");
	RUN("set -warn 80 a=1\nset -ttl 1h timed=1\nset -as age aged=1");
	struct file_changes before = kind->count_changes(world->hub);

	world_send(world, 0, "%s", changes[_i][0]);
	nanos due = file_save_due(before, kind->count_changes(world->hub), MINUTE);

	if (*changes[_i][1] == 'u')
		ck_assert_int_eq(due, MINUTE + 500 * MS);
	else
		ck_assert_int_eq(due, *changes[_i][1] == 'm' ? 16 * MINUTE : NEVER);
}
END_TEST

static const char *const damaged[][2] = {
	{ "", "" },
	{ HEAD GOOD, "" },
	{ "{\"format\":2,\"time\":1,\"values\":[]}", "newer" },
	{ "{\"time\":1,\"values\":[" GOOD "]}", "not a values file" },
	{ "{\"format\":1,\"values\":[" GOOD "]}", "not a values file" },
	{ "{\"format\":1,\"time\":1,\"messages\":[]}", "not a values file" },
	{ HEAD GOOD ",7]}", "value 2" },
	{ HEAD GOOD "," ITEM "\"options\":{}}]}", "value 2" },
	{ HEAD ITEM "\"label\":\"a\",\"options\":{\"warn\":80}}]}", "value 1" },
	{ HEAD ITEM "\"label\":\"a\",\"options\":{},\"plot\":[1]}]}", "value 1" },
	{ HEAD ITEM "\"label\":\"a\",\"options\":{},\"duration\":-1}]}", "value 1" },
	{ HEAD ITEM "\"label\":\"a\",\"options\":{},\"duration\":86401}]}", "value 1" },
};

START_TEST(a_damaged_file_restores_nothing)
{
	struct failure failure;

	ck_assert_int_eq(restore(damaged[_i][0], &saved, &failure), -1);
	ASSERT_CONTAINS(failure.text, damaged[_i][1]);
	ck_assert_str_eq(list_pages("name"), "");
}
END_TEST

START_TEST(a_value_that_is_refused_is_counted_and_the_others_are_restored)
{
	static const char text[] = HEAD
		"{\"display\":\"old\",\"page\":\"main\",\"text\":\"2\",\"age\":0,\"label\":\"a\","
		"\"options\":{}},{\"display\":\"old\",\"page\":\"p\",\"text\":\"3\",\"age\":0,"
		"\"label\":\"c\",\"duration\":86400,\"options\":{}}," GOOD "," ITEM
		"\"label\":\"b\",\"options\":{\"decimals\":\"x\"}}]}";

	ck_assert_int_eq(restore(text, &saved, &(struct failure){ 0 }), 2);
	ck_assert_str_eq(list_values("label text"), "a 1|c 3|");
}
END_TEST

START_TEST(the_state_file_is_of_format_4_only_while_it_has_to_be)
{
	begin("", "");
	for (int level = 81; level > 70; level -= 10) {
		RUN("set -crit 80 a=%d", level);
		char *state = world_state(world, &saved);

		ASSERT_CONTAINS(state, level > 80 ? "\"format\":4" : "\"format\":3");
		free(state);
	}
}
END_TEST

/* The clock is behind the file's, so no time has passed. */
static void restore_kept_file(const char *path, bool has_values)
{
	static const struct state_timestamp now = { "another", SECOND, SECOND };
	size_t size;
	char *text = file_read(path, 65536, &size);

	ck_assert_ptr_nonnull(text);
	ck_assert_int_eq((has_values ? world_restore_values : world_restore)(
				 world, text, size, &now, &(struct failure){ 0 }),
			 0);
	free(text);
}

#define KEPT_MESSAGES \
	"note - false Hello|ups critical true On battery|notify-db warning false Replica\nlags|"

/* The daemon of commit 8e90e10 wrote this. */
START_TEST(a_state_file_of_format_3_opens_whole)
{
	begin("", "");
	restore_kept_file(TESTS_DIR "/states/3.json", false);
	ck_assert_str_eq(list_messages("id severity acknowledged text"), KEPT_MESSAGES);
	ck_assert_str_eq(list_history("event id"), "began ups|acknowledged ups|began notify-db|");
	ASSERT_CONTAINS(world_send(world, 0, "status"), "\"light\":\"off\"");
	POST(NULL, "{\"id\":\"db\",\"status\":\"up\"}");
	ck_assert_str_eq(list_messages("id"), "note|ups|");
}
END_TEST

/* One daemon wrote both of these as it exited. */
START_TEST(a_state_file_of_format_4_and_a_values_file_of_format_1_open_whole)
{
	begin("", "");
	restore_kept_file(TESTS_DIR "/states/4.json", false);
	restore_kept_file(TESTS_DIR "/states/values-1.json", true);
	ck_assert_str_eq(list_pages("name priority"), "main background|Living room info|");
	ck_assert_str_eq(list_values("label text severity"),
			 "Disk 94% critical|Backup 0s ago -|Free 1.5G warning|Air 21.4°C -|"
			 "Door shut -|Damp ? -|");
	ASSERT_CONTAINS(list_messages("id severity acknowledged text"), KEPT_MESSAGES);
	ASSERT_CONTAINS(list_messages("severity acknowledged text"), "critical true Disk\n94%|");
	char *text = world_values(world, &saved);

	ASSERT_CONTAINS(text, "\"duration\":3,");
	ASSERT_CONTAINS(text, "null,21.437]");
	free(text);
	RUN("set Disk=85%%\nset -page \"Living room\" Door=false");
	ASSERT_CONTAINS(list_values("text severity"), "85% warning|");
	ASSERT_CONTAINS(list_values("text severity"), "open critical|");
	ASSERT_CONTAINS(list_history("event text"), "ended Disk");
}
END_TEST

void add_values_file_tests(TCase *tests)
{
	tcase_add_test(tests, every_option_comes_back_as_it_was);
	tcase_add_test(tests, a_restart_is_no_news);
	tcase_add_loop_test(tests, a_problem_from_silence_ends_with_any_report_in_order, 0, 2);
	tcase_add_loop_test(tests, senders_have_their_ttl_or_five_minutes_after_a_start, 0, 2);
	tcase_add_test(tests, a_clock_that_is_set_late_ages_only_what_was_restored);
	tcase_add_loop_test(tests, only_texts_wait_to_be_saved, 0, COUNT(changes));
	tcase_add_loop_test(tests, a_damaged_file_restores_nothing, 0, COUNT(damaged));
	tcase_add_test(tests, a_value_that_is_refused_is_counted_and_the_others_are_restored);
	tcase_add_test(tests, the_state_file_is_of_format_4_only_while_it_has_to_be);
	tcase_add_test(tests, a_state_file_of_format_3_opens_whole);
	tcase_add_test(tests, a_state_file_of_format_4_and_a_values_file_of_format_1_open_whole);
}
