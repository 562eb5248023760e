/* Problems and notices: their severity, age, acknowledgement, marks and history. */
#include "tests/unit/unit.h"

/* Each row has commands, and the messages and the history after them. */
static const char *const scripts[][3] = {
	{ "show -severity Disaster x", "main alert emergency false - x|", "began emergency x|" },
	{ "show -severity down -ttl 2h x", "main alert critical false 7200.000 x|",
	  "began critical x|" },
	{ "show -severity low x", "main info info false - x|", "began info x|" },
	{ "show -severity info x\nack -all", "main info info false - x|", "began info x|" },
	{ "show -severity warn x\nshow -severity OK y", "", "began warning x|ended warning x|" },
	{ "show x\nshow -severity ok y\nshow -id none -severity up z", "", "" },
	{ "show -severity warn x\nshow y", "main info - false - y|",
	  "began warning x|ended warning x|" },
	{ "show -severity warn x\nhide", "", "began warning x|ended warning x|" },
	{ "show -row 2 -severity warn x\nhide -row 2", "", "began warning x|ended warning x|" },
	{ "show -row 1 -severity warn x\nshow -row 2 y", "main alert warning false - x\ny|",
	  "began warning x|" },
	{ "show -row 1 x\nshow -row 2 -ttl 9 -severity warn y",
	  "main alert warning false 9.000 x\ny|", "began warning x\ny|" },
	{ "show -severity warn 91.01\nack\nack -all\nshow -severity warn 91.07",
	  "main info warning true - 91.07|", "began warning 91.01|acknowledged warning 91.01|" },
	{ "show -severity error x\nack\nshow -severity warn x", "main info warning true - x|",
	  "began error x|acknowledged error x|" },
	{ "show -severity warn x\nack\nshow -severity error x", "main alert error false - x|",
	  "began warning x|acknowledged warning x|" },
	{ "show -severity warn x\nack\nshow -severity ok x\nshow -severity warn x",
	  "main alert warning false - x|",
	  "began warning x|acknowledged warning x|ended warning x|began warning x|" },
	{ "show -id disk -severity crit --", "disk alert critical false - disk|",
	  "began critical disk|" },
	{ "show -id disk -priority alert \033[m 🎉 ", "disk alert - false - disk|", "" },
	{ "show -id disk -row 1 x\nshow -id disk -row 2 -priority alert --",
	  "disk alert - false - x\n|", "" },
	{ "show -id disk -priority alert -bar 5", "disk alert - false - |", "" },
	{ "show -id disk --", "disk info - false - |", "" },
};

START_TEST(a_script_reports_a_problem)
{
	begin("", "");
	RUN("%s", scripts[_i][0]);
	ck_assert_str_eq(list_messages("id priority severity acknowledged ttl text"),
			 scripts[_i][1]);
	ck_assert_str_eq(list_history("event severity text"), scripts[_i][2]);
}
END_TEST

static const char *const refusals[][2] = {
	{ "show -severity bad x",
	  "-severity must be emergency, critical, error, warning, info, ok," },
	{ "show -severity ok -row 9 x", "rows 1 to 4" },
	{ "show -severity ok -id= x", "id must be 1 to 128" },
	{ "show -severity error -ttl 1w x", "90s, 5m, 2h or 1d" },
	{ "hide -severity ok", "severity is unknown" },
};

START_TEST(a_bad_report_changes_nothing)
{
	begin("", "");
	RUN("show -severity warning kept");
	ASSERT_CONTAINS(world_send(world, 0, "%s", refusals[_i][0]), refusals[_i][1]);
	ck_assert_str_eq(list_messages("severity text"), "warning kept|");
	ck_assert_str_eq(list_history("event"), "began|");
}
END_TEST

START_TEST(an_age_outlasts_repeats_and_restarts)
{
	begin("", "");
	RUN("show -id plain x\nshow -id rises x\nshow -id problem x");
	world_run(world, 10 * SECOND);
	RUN("show -id problem -severity warning x\nshow -id rises -priority alert x");
	POST(NULL, "{\"id\":1,\"title\":\"same\"}");
	POST(NULL, "{\"id\":2,\"title\":\"one\"}");
	world_run(world, 20 * SECOND);
	RUN("show -id plain y\nshow -id problem -severity critical y\nshow -id rises -priority "
	    "alert y");
	POST(NULL, "{\"id\":1,\"title\":\"same\"}");
	POST(NULL, "{\"id\":2,\"title\":\"another\"}");
	for (int restarts = 0; restarts < 2; restarts++) {
		ck_assert_str_eq(list_messages("age"), "30.000|20.000|20.000|20.000|0.000|");
		restart("", "");
	}
}
END_TEST

START_TEST(the_history_keeps_what_nobody_saw)
{
	char body[32];

	begin("", "");
	world->calendar_offset = 5000 * SECOND;
	RUN("show -id fire -row 1 -severity critical -ttl 1 Fire\nshow -id fire -row 2 detail");
	RUN("show -id row -row 1 -severity error -ttl 9 x\nshow -id row -row 1 -ttl 3 y");
	POST("{\"ttl\":\"2\"}", "Unseen");
	world_run(world, 5 * SECOND);
	ck_assert_str_eq(list_history("time display severity event text"),
			 "6001.000 hd44780 critical began Fire|6001.000 hd44780 error began "
			 "x|6001.000 hd44780 info began Unseen|"
			 "6002.000 hd44780 critical expired Fire\ndetail|6003.000 hd44780 info "
			 "expired Unseen|"
			 "6004.000 hd44780 error expired y|");
	for (int n = 0; n < 70; n++) {
		snprintf(body, sizeof(body), "n%d", n);
		POST(NULL, body);
	}
	const char *history = list_history("event text");

	ck_assert_int_eq(world->hub->history.count, 100);
	ck_assert_ptr_eq(strstr(history, "began n8|"), history);
	ASSERT_CONTAINS(history, "began n32|dropped n0|began n33|dropped n1|");
	ASSERT_CONTAINS(world_send(world, 0, "history"),
			"\"text\":\"n37\",\"event\":\"dropped\"}]}\n");
}
END_TEST

START_TEST(the_history_follows_a_clock_that_is_set_late)
{
	begin("", "");
	POST(NULL, "before the restart");
	restart("", "");
	POST(NULL, "after it");
	world->calendar_offset = 7000 * SECOND;
	hub_note_clock_set(world->hub);
	ck_assert_str_eq(list_history("time"), "1001.000|8001.000|");
}
END_TEST

START_TEST(an_acknowledged_notice_that_comes_again_is_new)
{
	static const char body[] = "{\"type\":\"failure\",\"title\":\"Backup\"}";

	begin("", "");
	POST(NULL, body);
	POST(NULL, body);
	RUN("ack");
	assert_alert_counts(1, 1, 0);
	POST(NULL, body);
	assert_alert_counts(1, 0, 0);
	ck_assert_str_eq(list_history("event"), "began|acknowledged|began|");
}
END_TEST

START_TEST(a_mild_notice_comes_up_each_time_and_is_no_alert)
{
	begin("", "Size=4x1");
	POST(NULL, "door");
	RUN("show m");
	ASSERT_SHOWS("m   |");
	POST(NULL, "door");
	ASSERT_SHOWS("door|");
	assert_alert_counts(0, 0, 0);
}
END_TEST

START_TEST(a_script_that_takes_a_monitors_id_ends_its_problem)
{
	begin("", "");
	POST(NULL, "{\"id\":1,\"status\":\"down\",\"title\":\"theirs\"}");
	RUN("show -id notify-1 -row 2 -severity error mine");
	POST(NULL, "{\"id\":1,\"status\":\"up\"}");
	ck_assert_str_eq(list_messages("text ttl"), "mine -|");
	ck_assert_str_eq(list_history("event text"), "began theirs|ended theirs|began mine|");
}
END_TEST

START_TEST(reports_cut_text_between_characters)
{
	char line[700] = "show -severity error ", expected[520] = "";

	begin("", "");
	for (int i = 0; i < 300; i++)
		string_append(line, sizeof(line), "é");
	string_append(expected, sizeof(expected), "%.510s|", strstr(line, "é"));
	RUN("%s\nhello\nclient_set -name €%s", line, strstr(line, "é"));
	ck_assert_str_eq(list_messages("text"), expected);
	ck_assert_str_eq(list_history("text"), expected);
	RUN("client_set -name %s", strstr(line, "é"));
	ASSERT_CONTAINS(world_send(world, 0, "status"), "ééé\",\"screens\"");
}
END_TEST

/*
 * Each row has a size, a script's commands or a monitor's text, whether there is a second alert,
 * and the panel at first and after 12 minutes.
 */
static const struct {
	const char *size, *sent;
	bool has_another;
	const char *first, *later;
} marks[] = {
	{ "12x2", "show -severity error nas", false, "nas         |           !|",
	  "nas         |       ! 12m|" },
	{ "12x2", "show -priority alert nas\nack", false, "nas         |            |",
	  "nas         |         12m|" },
	{ "12x2", "show -severity info nas", false, "nas         |            |",
	  "nas         |            |" },
	{ "12x2", "show -severity error nas", true, "nas         |       ! 2/2|",
	  "nas         |   ! 12m 2/2|" },
	{ "12x2", "show -severity error nas is offline", false, "nas is      |offline    !|",
	  "nas is   12m|offline    !|" },
	{ "12x2", "show -severity error nas 0123456789ab", false, "nas        !|0123456789ab|",
	  "nas    ! 12m|0123456789ab|" },
	{ "12x2", "show -severity error 0123456789ab 0123456789a", false,
	  "0123456789ab|0123456789a!|", "0123456789ab|0123456789a!|" },
	{ "12x2", "show -severity error 0123456789ab 0123456789ab", false,
	  "0123456789ab|0123456789ab|", "0123456789ab|0123456789ab|" },
	{ "12x2", "show -severity error 0123456789ab 01234567", true, "0123456789ab|01234567!2/2|",
	  "0123456789ab|01234567!2/2|" },
	{ "12x2", "show -severity error a" LINE_BREAK "b" LINE_BREAK "c" LINE_BREAK "0123456789ab",
	  false, "a          !|b           |" },
	{ "12x2", "show -severity error -row 2 0123456789a cdef", false,
	  "           !|0123456789a |" },
	{ "12x1", "show -severity error nas", false, "nas        !|", "nas    ! 12m|" },
	{ "16x2", "InstanceDown\\n192.0.2.31:9100", false, "InstanceDown   !|192.0.2.31:9100 |" },
	{ "16x2", "InstanceDown\\n192.0.2.31:9100", true, "InstanceDown 2/2|192.0.2.31:9100!|",
	  "InstanceDown 2/2|192.0.2.31:9100!|" },
	{ "12x2", "0123456789ab\\n012345 789ab", false, "0123456789ab|012345     !|" },
	{ "12x2", "0123456789ab\\n012345 789ab", true, "0123456789ab|012345 ! 2/2|" },
	{ "12x1", "0123 56789ab", false, "0123       !|" },
};

START_TEST(marks_go_where_the_text_leaves_room)
{
	char text[128];

	snprintf(text, sizeof(text), "Size=%s", marks[_i].size);
	begin("AckKey=F1", text);
	if (marks[_i].has_another)
		RUN("show -id other -severity error x");
	snprintf(text, sizeof(text), "{\"id\":1,\"severity\":\"error\",\"message\":\"%s\"}",
		 marks[_i].sent);
	if (strncmp(marks[_i].sent, "show", 4) != 0)
		POST(NULL, text);
	else
		RUN("%s", marks[_i].sent);
	world_run(world, 10 * MS);
	RUN("press Enter"); /* Hold, whose notice is gone after half a second */
	world_run(world, 550 * MS);
	ASSERT_SHOWS(marks[_i].first);
	world_run(world, 12 * 60 * SECOND);
	if (marks[_i].later)
		ASSERT_SHOWS(marks[_i].later);
}
END_TEST

START_TEST(a_monitors_later_pages_are_wrapped_round_the_marks)
{
	char seen[256] = "";

	begin("", "Size=12x2");
	POST(NULL, "{\"id\":1,\"status\":\"down\",\"message\":\"nas\\n0123456789ab\\nabc efg "
		   "ijkl\\n0123456789ab\"}");
	for (nanos end = world->now + 6 * SECOND; world_step(world, end);)
		if (!strstr(seen, world_rows(world)))
			string_append(seen, sizeof(seen), "%s", world_rows(world));
	ck_assert_str_eq(
		seen,
		"nas        !|0123456789ab|abc efg    !|ijkl        |           !|0123456789ab|");
}
END_TEST

START_TEST(the_age_costs_one_wake_up_a_minute)
{
	begin("", "Size=12x1");
	RUN("show -severity error nas");
	world_run(world, 59 * SECOND);
	ASSERT_SHOWS("nas        !|");
	world_run(world, SECOND);
	ASSERT_SHOWS("nas     ! 1m|");
	world->wakeups = 0;
	world_run(world, 600 * SECOND);
	ck_assert_int_le(world->wakeups, 20);
	ASSERT_SHOWS("nas    ! 11m|");
}
END_TEST

START_TEST(a_graphic_panel_has_the_age_only_where_no_dot_is_lit)
{
	begin("", "Controller=ssd1306\nSize=128x32");
	RUN("%s", _i ? "show -severity error Fire" : "show -severity error -size 1 Fire");
	world_run(world, 61 * SECOND);
	ck_assert_int_eq(!!strstr(world_rows(world), " 1m|"), !_i);
	ck_assert_ptr_null(strchr(world_rows(world), '!'));
}
END_TEST

START_TEST(a_reload_of_the_character_map_decodes_the_message_again)
{
	begin("", "Size=4x1\nCharMap=none");
	RUN("show ä");
	ASSERT_SHOWS("Ã¤  |");
	world->config->displays[0].rom = ROM_A02;
	hub_configure(world->hub);
	ASSERT_SHOWS("ä   |");
}
END_TEST

static void post_from(const char *peer, const char *query, const char *body)
{
	struct webhook webhook = { (char *)body, .peer = peer };

	ck_assert_str_eq(world_post_webhook(world, query, webhook), "");
}

static const struct {
	const char *first, *second;
	bool replaces;
	const char *query; /* of the second */
} pairs[] = {
	{ "PROBLEM\ndisk is CRITICAL", "RECOVERY\ndisk is OK", true },
	{ "[Büro] [🔴 Down]", "[büro] [✅ Up]", true },
	{ "⚠️ Backup failed!", "INFO: Backup succeeded.", true },
	{ "High load", "Resolved: high load", true },
	{ "Link up: failed", "Link up: OK", true },
	{ "disk is CRITICAL", "disk is", true, "{\"status\":\"ok\"}" },
	{ "disk is OK", "disk is CRITICAL", true },
	{ "disk is CRITICAL", "disk is OK", false, "{\"status\":\"problem\"}" },
	{ "disk is CRITICAL", "disk is OK", false, "{\"sender\":\"other\"}" },
	{ "disk is CRITICAL", "disk is OK", false, "{\"id\":\"other\"}" },
	{ "disk is CRITICAL", "disk is WARNING" },
	{ "disk is CRITICAL", "disk is not OK" },
	{ "disk 1 is CRITICAL", "disk 2 is OK" },
	{ "Диск down", "Сеть up" },
	{ "max is CRITICAL", "min is OK" },
	{ "Link up: failed", "Link up" },
};

START_TEST(a_recovery_replaces_the_notice_of_its_failure)
{
	char expected[128] = "";

	begin("", "");
	post_from("192.0.2.1:1000", NULL, pairs[_i].first);
	restart("", "");
	post_from("192.0.2.1:1001", pairs[_i].query, pairs[_i].second);
	if (!pairs[_i].replaces)
		string_append(expected, sizeof(expected), "%s|", pairs[_i].first);
	string_append(expected, sizeof(expected), "%s|", pairs[_i].second);
	ck_assert_str_eq(list_messages("text"), expected);
}
END_TEST

START_TEST(an_alert_is_never_taken_for_an_outdated_recovery)
{
	begin("", "");
	POST("{\"status\":\"problem\"}", "Speed up is CRITICAL");
	POST("{\"status\":\"problem\"}", "Speed down is CRITICAL");
	ck_assert_str_eq(list_messages("priority"), "alert|alert|");
}
END_TEST

START_TEST(a_failure_stays_until_each_peer_that_sent_it_has_recovered)
{
	begin("", "");
	post_from("[2001:db8::1]:80", NULL, "disk failed");
	post_from("[2001:db8::2]:80", NULL, "disk failed");
	post_from("[2001:db8::3]:80", NULL, "disk ok");
	post_from("[2001:db8::1]:80", NULL, "disk ok");
	ck_assert_str_eq(list_messages("text"), "disk failed|disk ok|");
	post_from("[2001:db8::2]:80", NULL, "disk ok");
	ck_assert_str_eq(list_history("event text"),
			 "began disk failed|began disk ok|ended disk failed|");
}
END_TEST

void add_incident_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_recovery_replaces_the_notice_of_its_failure, 0, COUNT(pairs));
	tcase_add_test(tests, an_alert_is_never_taken_for_an_outdated_recovery);
	tcase_add_test(tests, a_failure_stays_until_each_peer_that_sent_it_has_recovered);
	tcase_add_loop_test(tests, a_script_reports_a_problem, 0, COUNT(scripts));
	tcase_add_loop_test(tests, a_bad_report_changes_nothing, 0, COUNT(refusals));
	tcase_add_test(tests, an_age_outlasts_repeats_and_restarts);
	tcase_add_test(tests, the_history_keeps_what_nobody_saw);
	tcase_add_test(tests, the_history_follows_a_clock_that_is_set_late);
	tcase_add_test(tests, an_acknowledged_notice_that_comes_again_is_new);
	tcase_add_test(tests, a_mild_notice_comes_up_each_time_and_is_no_alert);
	tcase_add_test(tests, a_script_that_takes_a_monitors_id_ends_its_problem);
	tcase_add_test(tests, reports_cut_text_between_characters);
	tcase_add_loop_test(tests, marks_go_where_the_text_leaves_room, 0, COUNT(marks));
	tcase_add_test(tests, a_monitors_later_pages_are_wrapped_round_the_marks);
	tcase_add_test(tests, the_age_costs_one_wake_up_a_minute);
	tcase_add_loop_test(tests, a_graphic_panel_has_the_age_only_where_no_dot_is_lit, 0, 2);
	tcase_add_test(tests, a_reload_of_the_character_map_decodes_the_message_again);
}
