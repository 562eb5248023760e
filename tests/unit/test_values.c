/* Values over time: what is remembered, marks, problems, missing reports and owners. */
#include "tests/unit/unit.h"

#include <math.h>

#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)

/* Compares the marks of all values, and the severities of all problems. */
#define ASSERT_STATE(marks, problems) \
	do { \
		ck_assert_str_eq(list_values("severity"), marks); \
		ck_assert_str_eq(list_messages("severity"), problems); \
	} while (0)

START_TEST(options_are_remembered_until_they_are_reset)
{
	begin("", "");
	RUN("set -page nas -priority info -unit V -decimals 1 -warn 5 a=1\nset -page nas a=6");
	ck_assert_str_eq(list_values("text severity"), "6.0V warning|");
	RUN("set a=6");
	ck_assert_str_eq(list_pages("name priority"), "nas info|main background|");
	RUN("set -page nas -unit none -warn NONE -priority none a=6");
	ck_assert_str_eq(list_values("text severity"), "6.0 -|6 -|");
	ck_assert_str_eq(list_pages("priority"), "background|background|");
	RUN("unset -page nas a\nset -page nas a=6");
	ck_assert_str_eq(list_values("text"), "6|6|");
}
END_TEST

START_TEST(values_keep_their_order_and_a_page_goes_with_the_last)
{
	begin("", "");
	RUN("set c=1\nset Living room = 2\nset a=3\nset c=4\nset -page p x=5\nset -page p y=6");
	ck_assert_str_eq(list_values("label text"), "c 4|Living room 2|a 3|x 5|y 6|");
	RUN("unset  Living room \nunset nothing\nunset -page nothing\nunset -page p");
	ck_assert_str_eq(list_values("label"), "c|a|");
	RUN("unset c\nunset a");
	ck_assert_str_eq(list_pages("name"), "");
	RUN("set K\xfc"
	    "che=1\nset Küche=2");
	ck_assert_str_eq(list_values("label text"), "Küche 2|");
}
END_TEST

START_TEST(a_problem_has_the_page_the_label_and_the_current_text)
{
	begin("", "");
	RUN("set -page nas -warn 80 -crit 95 Disk=91%%\nset -page nas Fan=1");
	ASSERT_STATE("warning|-|", "");
	RUN("set -page nas Disk=96%%\nack\nset -page nas Disk=97%%");
	ck_assert_str_eq(list_messages("severity acknowledged text"),
			 "critical true nas: Disk\n97%|");
	RUN("set -crit open Door=open");
	ASSERT_CONTAINS(list_messages("text"), "Door\nopen|");
	RUN("unset -page nas Disk");
	ck_assert_str_eq(list_messages("text"), "Door\nopen|");
	RUN("unset");
	ck_assert_str_eq(list_history("event"), "began|acknowledged|began|ended|ended|");
}
END_TEST

START_TEST(alert_names_the_level_from_which_it_is_a_problem)
{
	begin("", "");
	RUN("set -warn 80 -crit 95 -alert warn a=81");
	ASSERT_STATE("warning|", "warning|");
	RUN("set a=96");
	ASSERT_STATE("critical|", "critical|");
	RUN("set a=85");
	ASSERT_STATE("warning|", "warning|");
	RUN("set -alert never a=99");
	ASSERT_STATE("critical|", "");
	RUN("set -alert crit a=99");
	ASSERT_STATE("critical|", "critical|");
	RUN("set -crit 100 a=99");
	ASSERT_STATE("warning|", "");
}
END_TEST

START_TEST(a_mark_ends_a_twentieth_inside_its_limit)
{
	/* The limit, a text beyond it, the last that keeps the mark, and the first that ends it. */
	static const char *const cases[][4] = {
		{ "80", "81", "76.001", "76" },	    { "20:", "19", "20.999", "21" },
		{ "-20", "-19", "-20.999", "-21" }, { "-20:", "-21", "-19.001", "-19" },
		{ "20G", "1T", "19457M", "19G" },   { "0", "1", "0.001", "0" },
		{ "open", "open", "Open", "shut" },
	};

	begin("", "");
	RUN("set -crit %s a=%s\nset a=%s", cases[_i][0], cases[_i][1], cases[_i][2]);
	ASSERT_STATE("critical|", "critical|");
	RUN("set a=%s", cases[_i][3]);
	ASSERT_STATE("-|", "");
}
END_TEST

START_TEST(a_mark_ends_after_a_minute_and_three_reports_inside)
{
	begin("", "");
	RUN("set -crit 80 a=81");
	world_run(world, 5 * SECOND);
	RUN("set a=79");
	world_run(world, 5 * SECOND);
	RUN("set a=79\nset a=79\nset a=79");
	world_run(world, 55 * SECOND - MS);
	ASSERT_STATE("critical|", "critical|");
	world_run(world, MS);
	ASSERT_STATE("-|", "");

	RUN("set a=81\nset a=79\nset a=79\nset a=null");
	world_run(world, 2 * MINUTE);
	ASSERT_STATE("critical|", "critical|");
	RUN("set a=79");
	ASSERT_STATE("-|", "");
}
END_TEST

START_TEST(a_value_that_hovers_is_one_problem)
{
	begin("", "");
	RUN("set -crit 80 a=81\nack");
	for (int i = 0; i < 40; i++) {
		RUN("set a=%s", i % 5 ? "79" : i % 10 ? "timeout" : "81");
		world_run(world, 14 * SECOND);
	}
	ck_assert_str_eq(list_history("event"), "began|acknowledged|");
}
END_TEST

START_TEST(for_delays_the_problem_and_not_the_mark)
{
	begin("", "");
	RUN("set -crit 80 -for 1m a=81");
	world_run(world, 30 * SECOND);
	RUN("set a=10\nset a=81");
	world_run(world, 30 * SECOND);
	RUN("set a=82");
	world_run(world, 30 * SECOND - MS);
	ASSERT_STATE("critical|", "");
	world_run(world, MS);
	ASSERT_STATE("critical|", "critical|");

	RUN("set a=10\nset a=81\nset a=79");
	world_run(world, 2 * MINUTE);
	ASSERT_STATE("critical|", "");
	RUN("set a=81");
	ASSERT_STATE("critical|", "critical|");
	RUN("set a=10\nset -for 0 a=81");
	ASSERT_STATE("critical|", "critical|");
}
END_TEST

START_TEST(a_text_that_a_remembered_limit_cannot_judge_is_a_warning)
{
	begin("", "");
	RUN("set -crit 80 a=1\nset a=timeout");
	ck_assert_str_eq(list_values("text"), "timeout|");
	ASSERT_STATE("warning|", "");
	RUN("set -warn down -alert warn a=24G");
	ASSERT_STATE("warning|", "warning|");
	RUN("set a=79");
	ASSERT_STATE("-|", "");
	RUN("set a=timeout\nset -crit none -warn none a=null");
	ASSERT_STATE("-|", "");
	RUN("set -warn 70 -crit 80 a=1");
	ASSERT_REFUSED("cannot judge", "set -warn 60 a=timeout");
}
END_TEST

START_TEST(what_is_not_known_renews_no_ttl_and_ends_no_problem)
{
	begin("", "");
	RUN("set -crit 80 a=81\nset a=unavailable");
	ck_assert_str_eq(list_messages("severity text"), "critical a\n?|");
	RUN("set -unit V a=unavailable");
	ck_assert_str_eq(list_history("event"), "began|");
	RUN("set -ttl 10 a=1");
	world_run(world, 9 * SECOND);
	RUN("set a=null");
	world_run(world, SECOND - MS);
	ASSERT_STATE("-|", "");
	world_run(world, MS);
	ASSERT_STATE("warning|", "warning|");
	RUN("set -ttl none a=null");
	ASSERT_STATE("-|", "");
}
END_TEST

static const char *const silences[][3] = {
	{ "-warn 80 a=1", "warning|", "warning|" },
	{ "-ok up a=up", "warning|", "warning|" },
	{ "-crit 80 a=81", "critical|", "critical|" },
	{ "-crit 80 -alert never a=1", "-|", "" },
	{ "-crit 80 -missing never a=1", "-|", "" },
	{ "-missing critical a=1", "critical|", "critical|" },
	{ "-missing emergency -crit 0 a=1", "critical|", "emergency|" },
	{ "-missing info a=1", "-|", "info|" },
	{ "a=1", "-|", "" },
};

START_TEST(an_overdue_value_is_a_problem_or_goes_a_day_later)
{
	begin("", "");
	RUN("set -ttl 1m %s", silences[_i][0]);
	world_run(world, MINUTE - MS);
	ck_assert_str_ne(list_values("text"), "?|");
	world_run(world, MS);
	ck_assert_str_eq(list_values("text level age"), "? - 60.000|");
	ASSERT_STATE(silences[_i][1], silences[_i][2]);
	if (*silences[_i][2])
		ASSERT_CONTAINS(list_messages("text"), "a\n? (overdue)|");
	world->now += 24 * HOUR - SECOND;
	world_run(world, SECOND - MS);
	ck_assert_str_eq(list_values("label"), "a|");
	world_run(world, MS);
	ck_assert_str_eq(list_values("label"), *silences[_i][2] ? "a|" : "");
}
END_TEST

START_TEST(a_job_that_has_stopped_is_noticed)
{
	begin("", "");
	RUN("set -as age -ttl 25h -missing critical Backup=done");
	world_run(world, 9 * HOUR);
	ck_assert_str_eq(list_values("text"), "9h ago|");
	world_run(world, 16 * HOUR);
	ASSERT_STATE("critical|", "critical|");
	RUN("set Backup=done");
	ck_assert_str_eq(list_values("text"), "0s ago|");
	ASSERT_STATE("-|", "");
}
END_TEST

START_TEST(a_limit_judges_an_age_as_it_grows)
{
	begin("", "");
	RUN("set -as age -warn 1h -crit 2h Backup=done");
	world_run(world, HOUR);
	ASSERT_STATE("-|", "");
	world_run(world, MS);
	ASSERT_STATE("warning|", "");
	world_run(world, HOUR);
	ck_assert_str_eq(list_messages("severity text"), "critical Backup\n2h ago|");
	world->now += HOUR;
	world_run(world, 0);
	ck_assert_str_eq(list_messages("text"), "Backup\n3h ago|");

	RUN("unset");
	world->calendar_offset = 86400 * SECOND - world->now;
	RUN("set -warn 100: Seen=1970-01-02T00:00:00Z");
	world_run(world, 105 * SECOND - MS);
	ASSERT_STATE("warning|", "");
	world_run(world, 2 * MS);
	ASSERT_STATE("-|", "");
}
END_TEST

START_TEST(a_time_shows_as_its_distance_from_now)
{
	begin("", "Size=16x2");
	world->calendar_offset = 86400 * SECOND - world->now;
	RUN("set A=1970-01-01T16:00:00+01:00\nset B=1970-01-02T02:00:00Z");
	ck_assert_str_eq(list_values("text level"), "9h ago -|in 2h -|");
	world_run(world, 2 * HOUR - 1500 * MS);
	ck_assert_str_eq(list_values("text"), "10h ago|in 2s|");
	world_run(world, 1800 * MS);
	ASSERT_CONTAINS(world_rows(world), "11h ago");
	ASSERT_CONTAINS(world_rows(world), " 0s ago");
}
END_TEST

START_TEST(a_hidden_problem_returns_with_the_next_report)
{
	begin("", "");
	RUN("set -crit 80 a=81\nhide -all");
	world_run(world, MINUTE);
	ASSERT_STATE("critical|", "");
	RUN("set a=81");
	ASSERT_STATE("critical|", "critical|");
}
END_TEST

START_TEST(owned_pages_stay_apart_and_go_with_their_owner)
{
	begin("", "");
	RUN("set -page p a=0");
	world_send(world, 1, "own_pages pi\nset -page p -crit 0 a=1");
	world_send(world, 2, "own_pages pi\nset -page p -crit 0 a=2");
	world_send(world, 3,
		   "own_pages nas\nset -crit 0 a=3\nset -warn 80 -ttl 1 -alert never b=slow");
	ck_assert_str_eq(list_pages("name machine"), "p -|p pi|p pi|main nas|");
	ck_assert_str_eq(list_messages("text"), "p: a\n1|p: a\n2|nas: a\n3|");
	world->now += 48 * HOUR;
	world_run(world, SECOND);
	world_send(world, 2, "unset -page p");
	world_reconnect(world, 1);
	ck_assert_str_eq(list_values("text severity"), "0 -|3 critical|? warning|");
	ASSERT_REFUSED("machine must be", "own_pages %0129d", 1);
	RUN("own_pages %0128d", 1);
}
END_TEST

START_TEST(an_owners_problem_waits_five_minutes_for_it)
{
	begin("", "");
	RUN("own_pages pi\nset -crit 80 a=81\nack");
	world_reconnect(world, 0);
	world_run(world, 5 * MINUTE - MS);
	RUN("own_pages pi\nset -crit 80 a=79");
	world_run(world, 6 * MINUTE);
	ck_assert_str_eq(list_messages("acknowledged text"), "true pi: a\n79|");
	ck_assert_str_eq(list_history("event"), "began|acknowledged|");
	world_reconnect(world, 0);
	world_run(world, 5 * MINUTE - MS);
	ASSERT_STATE("", "critical|");
	world_run(world, MS);
	ASSERT_STATE("", "");
}
END_TEST

START_TEST(each_display_has_its_own_pages)
{
	begin("Driver=rear\n[rear]\nController=hd44780\nConnectionType=sim\nListenPort=1", "");
	RUN("set a=1\nset -display rear a=2\nset a=3");
	ck_assert_str_eq(list_pages("display"), "hd44780|rear|");
	ck_assert_str_eq(list_values("text"), "3|2|");
	RUN("unset -display rear\nown_pages pi");
	ck_assert_str_eq(list_values("text"), "3|");
	ASSERT_REFUSED("cannot be another", "set -display rear a=1");
	ASSERT_REFUSED("cannot be another", "unset -display rear");
}
END_TEST

START_TEST(a_plot_has_each_slots_mean_and_holds_it_until_the_next_report)
{
	struct series *series = series_new(SERIES_SLOTS * SECOND, 0);
	nanos start = series_columns(series, 0, 1, &(double){ 0 });
	double levels[SERIES_SLOTS];

	series_add(series, 1, start);
	series_add(series, 3, start + SECOND - 1);
	series_add(series, 8, start + 2 * SECOND);
	series_add(series, NAN, start + 3 * SECOND);
	ck_assert_int_eq(series_columns(series, start + 4 * SECOND, SERIES_SLOTS, levels),
			 start + 5 * SECOND);
	ck_assert(isnan(levels[234]) && isnan(levels[239]));
	ck_assert(levels[235] == 2 && levels[236] == 3 && levels[237] == 8 && levels[238] == 8);
	series_columns(series, start + 4 * SECOND, 2, levels);
	ck_assert(isnan(levels[0]) && levels[1] == 5.25);
	series_age(series, 10 * SECOND, start + 4 * SECOND);
	series_columns(series, start + 4 * SECOND, SERIES_SLOTS, levels);
	ck_assert(levels[225] == 2 && isnan(levels[235]));
	series_add(series, 5, start + 5 * SECOND);
	series_add(series, 7, start + 1000 * SECOND);
	series_columns(series, start + 1001 * SECOND, SERIES_SLOTS, levels);
	ck_assert(levels[0] == 5 && levels[237] == 5 && levels[238] == 7 && levels[239] == 7);
	free(series);
}
END_TEST

START_TEST(a_restored_plot_forgets_the_reports_that_came_before)
{
	struct series *series = series_new(SERIES_SLOTS * SECOND, 0);
	double levels[SERIES_SLOTS] = { 0 };

	series_add(series, 100, 0);
	series_restore(series, levels, 0);
	series_add(series, 4, 0);
	series_columns(series, 0, SERIES_SLOTS, levels);
	ck_assert(levels[SERIES_SLOTS - 2] == 0 && levels[SERIES_SLOTS - 1] == 4);
	free(series);
}
END_TEST

void add_value_tests(TCase *tests)
{
	tcase_add_test(tests, a_restored_plot_forgets_the_reports_that_came_before);
	tcase_add_test(tests, options_are_remembered_until_they_are_reset);
	tcase_add_test(tests, values_keep_their_order_and_a_page_goes_with_the_last);
	tcase_add_test(tests, a_problem_has_the_page_the_label_and_the_current_text);
	tcase_add_test(tests, alert_names_the_level_from_which_it_is_a_problem);
	tcase_add_loop_test(tests, a_mark_ends_a_twentieth_inside_its_limit, 0, 7);
	tcase_add_test(tests, a_mark_ends_after_a_minute_and_three_reports_inside);
	tcase_add_test(tests, a_value_that_hovers_is_one_problem);
	tcase_add_test(tests, for_delays_the_problem_and_not_the_mark);
	tcase_add_test(tests, a_text_that_a_remembered_limit_cannot_judge_is_a_warning);
	tcase_add_test(tests, what_is_not_known_renews_no_ttl_and_ends_no_problem);
	tcase_add_loop_test(tests, an_overdue_value_is_a_problem_or_goes_a_day_later, 0,
			    COUNT(silences));
	tcase_add_test(tests, a_job_that_has_stopped_is_noticed);
	tcase_add_test(tests, a_limit_judges_an_age_as_it_grows);
	tcase_add_test(tests, a_time_shows_as_its_distance_from_now);
	tcase_add_test(tests, a_hidden_problem_returns_with_the_next_report);
	tcase_add_test(tests, owned_pages_stay_apart_and_go_with_their_owner);
	tcase_add_test(tests, an_owners_problem_waits_five_minutes_for_it);
	tcase_add_test(tests, each_display_has_its_own_pages);
	tcase_add_test(tests, a_plot_has_each_slots_mean_and_holds_it_until_the_next_report);
}
