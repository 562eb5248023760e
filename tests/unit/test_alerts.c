/* Alerts and notices: their order, their end, acknowledging them, and their limits. */
#include "scene/incidents/notices.h"
#include "scene/incidents/problems.h"
#include "tests/unit/unit.h"

static struct incidents *incidents(void)
{
	return &world->hub->scenes[0]->incidents;
}

/* Sends a complete report of `count` alerts, which are named by the group's letter and a number. */
static void report(char group, int first, int count, enum severity severity)
{
	static char names[3000][16];
	static struct reported_problem alerts[COUNT(names)];

	for (int i = 0; i < count; i++) {
		snprintf(names[i], sizeof(names[i]), "%c%d", group, first + i);
		alerts[i] = (struct reported_problem){ names[i], names[i], severity };
	}
	problems_apply(incidents(), &(struct problem_report){ alerts, count, 1, (uint64_t)group,
							      true, .options = content_of_text(""),
							      .expires_at = NEVER });
}

START_TEST(a_new_message_comes_up_unless_something_higher_shows)
{
	begin_with_screen("", "Size=4x1");
	RUN("show -id a A");
	ASSERT_SHOWS("A   |");
	RUN("show -id b B");
	ASSERT_SHOWS("B   |");
	RUN("show -id a A2\nshow -id c -priority background C");
	ASSERT_SHOWS("B   |");
	RUN("screen_set s -priority input\nshow -id d -priority input D");
	ASSERT_SHOWS("    |");
}
END_TEST

START_TEST(the_worst_comes_first_and_a_worse_one_at_once)
{
	begin("", "Size=10x2");
	report('e', 1, 2, SEVERITY_ERROR);
	ASSERT_SHOWS("e1        |     ! 1/2|");
	report('w', 1, 1, SEVERITY_WARNING);
	ASSERT_SHOWS("e1        |     ! 1/3|");
	report('c', 1, 1, SEVERITY_CRITICAL);
	ASSERT_SHOWS("c1        |     ! 1/4|");
	world_run(world, 5 * 4 * SECOND);
	ASSERT_SHOWS("w1        |     ! 4/4|");
}
END_TEST

START_TEST(a_repeat_does_not_restart_the_rotation)
{
	begin("", "Size=10x2");
	for (int second = 0; second < 5; second++) {
		report('a', 1, 2, SEVERITY_WARNING);
		world_run(world, SECOND);
	}
	ASSERT_SHOWS("a2        |     ! 2/2|");
}
END_TEST

/* Each row has a size, an alert that is the second of two, and its first page. */
static const char *const corners[][3] = {
	{ "Size=10x2", "Disk full on db1 now", "Disk full!|on db1 2/2|" },
	{ "Size=10x2", "Disk full db1:9100", "Disk full |     ! 2/2|" },
	{ "Size=10x2", "-row 2 -bar 100 a", "         !|a ████ 2/2|" },
	{ "Size=12x1", "Disk is full", "Disk is !2/2|" },
	{ "Size=8x1", "DiskFull", "DiskFull|" },
};

START_TEST(the_place_never_covers_text)
{
	begin("", corners[_i][0]);
	RUN("show -id first -priority alert x\nshow -priority alert %s", corners[_i][1]);
	ASSERT_SHOWS(corners[_i][2]);
}
END_TEST

START_TEST(an_acknowledgement_lasts_until_the_alert_changes_or_ends)
{
	static const char *const ways[] = { "ack", "ack --id fire", "ack -all", "press Enter" };

	begin("", "Size=4x2");
	RUN("show ok\nshow -id fire -row 1 -priority alert hot\n%s", ways[_i]);
	ASSERT_SHOWS("ok  |    |");
	RUN("show -id fire -row 1 -priority alert hot\nshow -id fire -row 2 9:41");
	ASSERT_SHOWS("ok  |    |");
	assert_alert_counts(1, 1, 0);
	RUN("show -id fire -row 1 -priority alert HOT");
	ASSERT_SHOWS("HOT!|9:41|");
	RUN("ack\nhide -id fire\nshow -id fire -row 1 -priority alert HOT");
	ASSERT_SHOWS("HOT |   !|");
	ck_assert(world->hub->scenes[0]->turns.rotating);
}
END_TEST

START_TEST(the_ack_key_can_be_another)
{
	begin("AckKey=F1", "Size=4x1");
	RUN("show -priority alert hot\npress Enter");
	assert_alert_counts(1, 0, 0);
	RUN("press F1");
	assert_alert_counts(1, 1, 0);
}
END_TEST

START_TEST(the_same_alerts_are_left_out_after_a_restart)
{
	begin("", "Size=10x2");
	report('a', 1, MAX_ALERTS_SHOWN + 3, SEVERITY_WARNING);
	restart("", "Size=10x2");
	assert_alert_counts(MAX_ALERTS_SHOWN + 3, 0, 3);
}
END_TEST

START_TEST(groups_and_acknowledgements_survive_a_restart)
{
	begin("", "Size=10x2");
	report('a', 1, 3, SEVERITY_WARNING);
	report('b', 1, 1, SEVERITY_CRITICAL);
	tally_set(&incidents()->tallies,
		  (struct tally_facts){ 1, 'c', 5, world->now + 9 * SECOND });
	RUN("ack -id a1");
	restart("", "Size=10x2");
	ASSERT_SHOWS("b1        |     ! 1/8|");
	report('a', 1, 2, SEVERITY_WARNING);
	assert_alert_counts(8, 1, 5);
	world_run(world, 9 * SECOND);
	assert_alert_counts(3, 1, 0);
}
END_TEST

START_TEST(alerts_end_after_25_hours_without_a_repeat)
{
	begin("", "Size=10x2");
	report('a', 1, 1, SEVERITY_WARNING);
	world_run(world, 3600 * SECOND);
	report('a', 1, 1, SEVERITY_WARNING);
	world_run(world, DEFAULT_PROBLEM_TTL - SECOND);
	assert_alert_counts(1, 0, 0);
	world_run(world, SECOND);
	assert_alert_counts(0, 0, 0);
}
END_TEST

START_TEST(a_storm_hides_neither_a_new_outage_nor_a_script)
{
	begin("", "Size=10x2");
	report('s', 1, 3000, SEVERITY_CRITICAL);
	assert_alert_counts(3000, 0, 3000 - MAX_ALERTS_SHOWN);
	report('n', 1, 1, SEVERITY_CRITICAL);
	ASSERT_SHOWS("n1       !|  256/3001|");
	report('s', 1, 3000, SEVERITY_CRITICAL);
	ASSERT_SHOWS("n1       !|  256/3001|");
	RUN("show -priority alert script");
	ASSERT_SHOWS("script   !|  257/3002|");
	RUN("hide");
	report('s', 1, 0, SEVERITY_CRITICAL);
	assert_alert_counts(1, 0, 0);
}
END_TEST

START_TEST(an_alert_that_was_left_out_shows_when_there_is_room)
{
	begin("", "Size=10x2");
	report('s', 1, MAX_ALERTS_SHOWN, SEVERITY_CRITICAL);
	report('w', 1, 1, SEVERITY_WARNING);
	restart("", "Size=10x2");
	assert_alert_counts(MAX_ALERTS_SHOWN + 1, 0, 1);
	report('s', 1, 0, SEVERITY_CRITICAL);
	ASSERT_SHOWS("w1        |         !|");
}
END_TEST

START_TEST(the_oldest_notice_makes_room_and_all_end)
{
	char id[16], text[] = "x";

	begin("", "Size=10x2");
	RUN("show mine");
	for (int n = 0; n < MAX_NOTICES + 2; n++) {
		snprintf(id, sizeof(id), "n%d", n);
		notice_put(incidents(), id, text,
			   (struct incident_report){ .severity = n ? SEVERITY_INFO : SEVERITY_ERROR,
						     .priority = MESSAGE_UNSET,
						     .claim.expires_at = NEVER });
	}
	ck_assert(incident_find(incidents(), "n0") && incident_find(incidents(), "n3"));
	ck_assert(!incident_find(incidents(), "n1") && !incident_find(incidents(), "n2"));
	world_run(world, DEFAULT_NOTICE_TTL);
	ck_assert_int_eq(incidents()->messages->by_id.count, 1);
}
END_TEST

/* Each row has the severity of the problems that were sent, and the corner of another's alert. */
static const struct {
	enum severity severity;
	const char *rows;
} counted[] = {
	{ SEVERITY_INFO, "Fire            |               !|" },
	{ SEVERITY_WARNING, "Fire            |         ! 1/502|" },
};

START_TEST(problems_that_are_only_counted_have_a_place_only_if_they_are_alerts)
{
	char text[] = "Disk";
	struct reported_problem problem = { "disk", text, counted[_i].severity };

	begin("", "Size=16x2");
	problems_apply(incidents(), &(struct problem_report){ &problem, 1, 1, 1, .truncated = 500,
							      .options = content_of_text(""),
							      .expires_at = NEVER });
	RUN("show -severity critical Fire");
	for (int starts = 0; starts < 2; starts++) {
		ASSERT_SHOWS(counted[_i].rows);
		assert_alert_counts(502, 0, 500);
		restart("", "Size=16x2");
	}
}
END_TEST

void add_alert_tests(TCase *tests)
{
	tcase_add_loop_test(tests,
			    problems_that_are_only_counted_have_a_place_only_if_they_are_alerts, 0,
			    COUNT(counted));
	tcase_add_test(tests, a_new_message_comes_up_unless_something_higher_shows);
	tcase_add_test(tests, the_worst_comes_first_and_a_worse_one_at_once);
	tcase_add_test(tests, a_repeat_does_not_restart_the_rotation);
	tcase_add_loop_test(tests, the_place_never_covers_text, 0, COUNT(corners));
	tcase_add_loop_test(tests, an_acknowledgement_lasts_until_the_alert_changes_or_ends, 0, 4);
	tcase_add_test(tests, the_ack_key_can_be_another);
	tcase_add_test(tests, the_same_alerts_are_left_out_after_a_restart);
	tcase_add_test(tests, groups_and_acknowledgements_survive_a_restart);
	tcase_add_test(tests, alerts_end_after_25_hours_without_a_repeat);
	tcase_add_test(tests, a_storm_hides_neither_a_new_outage_nor_a_script);
	tcase_add_test(tests, an_alert_that_was_left_out_shows_when_there_is_room);
	tcase_add_test(tests, the_oldest_notice_makes_room_and_all_end);
}
