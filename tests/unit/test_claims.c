/* How long a problem lasts, and how it is counted, as its senders report it and end it. */
#include "tests/unit/unit.h"

/*
 * Posts Alertmanager's body. An alert is a letter, which is a capital if it is firing, and may be
 * followed by a digit for its startsAt.
 */
static void send_alerts(const char *members, const char *alerts)
{
	char list[2048] = "";

	for (const char *at = alerts; *at; at++)
		if (*at > '9')
			string_append(
				list, sizeof(list),
				"%s{'status':'%s','startsAt':'%.*s','labels':{'alertname':'%c'}}",
				*list ? "," : "", *at < 'a' ? "firing" : "resolved", at[1] <= '9',
				at + 1, *at & ~0x20);
	POST("{\"ttl\":\"100\"}",
	     json_body("{'groupKey':'{}:{}','truncatedAlerts':0,'receiver':'lcd',%s,'alerts':[%s]}",
		       members, list));
}

#define HOME "'externalURL':'http://home'"
#define OFFICE "'externalURL':'http://office'"

/* Each row has what is left, after pairs of members and alerts. */
static const char *const exchanges[][12] = {
	{ "A|C|", HOME, "AB", OFFICE, "C", HOME, "A" },
	{ "A|B|", HOME, "A", (HOME ",'receiver':'other'"), "B" },
	{ "A|B|", HOME, "A", (HOME ",'groupKey':'g'"), "B" },
	{ "A|", HOME, "A", OFFICE, "A" },
	{ "A|", HOME, "A", OFFICE, "a" },
	{ "A|", HOME, "A1", OFFICE, "A2", OFFICE, "a2" },
	{ "A|", HOME, "A", OFFICE, "A", OFFICE, "" },
	{ "", HOME, "A", OFFICE, "A", OFFICE, "a", HOME, "" },
	{ "", HOME, "A1", OFFICE, "a1" },
	{ "", HOME, "A", (HOME ",'groupKey':'g'"), "A", HOME, "a" },
	{ "A|B|", HOME, "AB", (HOME ",'truncatedAlerts':1"), "A" },
	{ "", (HOME ",'truncatedAlerts':5"), "AB",
	  (HOME ",'truncatedAlerts':6,'status':'resolved'"), "c" },
};

START_TEST(a_sender_ends_only_what_it_reported)
{
	int left = 0;

	begin("", "");
	for (int step = 1; exchanges[_i][step]; step += 2) {
		send_alerts(exchanges[_i][step], exchanges[_i][step + 1]);
		restart("", "");
	}
	ck_assert_str_eq(list_messages("text"), exchanges[_i][0]);
	for (const char *at = exchanges[_i][0]; *at; at++)
		left += *at == '|';
	assert_alert_counts(left, 0, 0);
}
END_TEST

START_TEST(a_problem_lasts_as_long_as_its_last_claim)
{
	begin("", "");
	for (int sender = 0; sender < 6; sender++) {
		world_run(world, 10 * SECOND);
		send_alerts(json_body("'externalURL':'%d'", sender), "A");
	}
	send_alerts("'externalURL':'5'", "a");
	send_alerts("'externalURL':'4'", "a");
	ck_assert_str_eq(list_messages("ttl"), "80.000|");
	world_run(world, 75 * SECOND);
	send_alerts("'externalURL':'3'", "a");
	ck_assert_str_eq(list_history("event"), "began|ended|");
}
END_TEST

static void send_from(int sender, char alert, int outage)
{
	send_alerts(json_body("'externalURL':'%d'", sender),
		    (char[]){ alert, (char)('0' + outage), 0 });
}

START_TEST(no_number_of_senders_ends_anothers_problem)
{
	int last = _i % 2 ? _i - 1 : 0;

	begin("", "");
	for (int sender = 0; sender < _i; sender++)
		send_from(sender, 'A', sender);
	char *state = world_state(world, &(struct state_timestamp){ "boot" });

	ASSERT_CONTAINS(state, _i > 4 ? "\"format\":4" : "\"format\":3");
	free(state);
	restart("", "");
	for (int sender = 0; sender < _i; sender++)
		if (sender != last)
			send_from(sender, 'a', sender);
	ck_assert_str_eq(list_messages("text"), "A|");
	send_from(last, 'a', last);
	ck_assert_str_eq(list_messages("ttl"), _i > MAX_CLAIMS ? "100.000|" : "");
}
END_TEST

START_TEST(neither_past_senders_nor_a_large_cluster_keep_a_problem)
{
	begin("", "");
	for (int sender = 0; sender < 3 * MAX_CLAIMS; sender++) {
		world_run(world, _i ? 90 * SECOND : 0);
		send_from(sender, 'A', _i ? sender % 10 : 1);
	}
	world_run(world, 20 * SECOND);
	send_from(3 * MAX_CLAIMS - 1, 'a', 1);
	ck_assert_str_eq(list_history("event"), "began|ended|");
}
END_TEST

START_TEST(a_test_from_grafana_leaves_its_groups_alerts)
{
	begin("", "");
	send_alerts(HOME, "A");
	POST(NULL,
	     json_body("{'groupKey':'{}:{}','truncatedAlerts':0,'receiver':'lcd'," HOME
		       ",'alerts':[{'status':'firing','labels':{'alertname':'TestAlert','instance'"
		       ":'Grafana'}}]}"));
	ck_assert_str_eq(list_messages("priority"), "alert|info|");
}
END_TEST

/* Each row has a query, a label, and the result. */
static const char *const labels[][3] = {
	{ NULL, "none", "info info|" },
	{ NULL, "ok", "info info|" },
	{ NULL, "P1", "alert error|" },
	{ "{\"severity\":\"warn\"}", "P1", "alert warning|" },
	{ "{\"priority\":\"alert\"}", "none", "alert info|" },
};

START_TEST(only_a_warning_or_worse_lights_the_panel)
{
	begin("", "");
	RUN("light off");
	POST(labels[_i][0], json_body("{'alerts':[{'status':'firing','labels':{'severity':'%s'}}]}",
				      labels[_i][1]));
	world_run(world, SECOND);
	ck_assert_str_eq(list_messages("priority severity"), labels[_i][2]);
	ck_assert_int_eq(world->hub->displays[0]->picture.backlight, *labels[_i][2] == 'a');
}
END_TEST

static void fill_the_table(const char *severity)
{
	begin("", "");
	for (int n = 0; n < MAX_ALERTS_KEPT; n++)
		world_post(world, NULL,
			   json_body("{'id':%d,'severity':'%s','ttl':1000}", n, severity));
}

START_TEST(no_count_outlives_an_alert_that_there_was_no_room_for)
{
	fill_the_table("critical");
	for (int repeat = 0; repeat < 3; repeat++) {
		POST(NULL, json_body("{'id':'late','severity':'warning','ttl':50}"));
		send_alerts(HOME, "AB");
		assert_alert_counts(MAX_ALERTS_KEPT + 3, 0, MAX_ALERTS_KEPT + 3 - MAX_ALERTS_SHOWN);
	}
	ck_assert_str_eq(strstr(list_history("event text"), "began 2047|"),
			 "began 2047|dropped late|dropped A|dropped B|");
	send_alerts(HOME, "Ab");
	if (_i)
		POST(NULL, json_body("{'id':'late','status':'ok'}"));
	else
		world_run(world, 50 * SECOND);
	assert_alert_counts(MAX_ALERTS_KEPT + 1, 0, MAX_ALERTS_KEPT + 1 - MAX_ALERTS_SHOWN);
	RUN("hide -all");
	assert_alert_counts(0, 0, 0);
}
END_TEST

START_TEST(no_count_outlives_an_alert_that_made_room)
{
	fill_the_table("warning");
	world_run(world, 500 * SECOND);
	for (int n = 0; n < 2; n++)
		POST(NULL, json_body("{'id':'new%d','severity':'critical'}", n));
	ASSERT_CONTAINS(list_history("event text"), "dropped 0|began new0|dropped 1|began new1|");
	POST(NULL, json_body("{'id':0,'status':'ok'}"));
	assert_alert_counts(MAX_ALERTS_KEPT + 1, 0, MAX_ALERTS_KEPT + 1 - MAX_ALERTS_SHOWN);
	world_run(world, 500 * SECOND);
	assert_alert_counts(2, 0, 0);
}
END_TEST

void add_claim_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_sender_ends_only_what_it_reported, 0, COUNT(exchanges));
	tcase_add_test(tests, a_problem_lasts_as_long_as_its_last_claim);
	tcase_add_loop_test(tests, no_number_of_senders_ends_anothers_problem, 5, MAX_CLAIMS + 3);
	tcase_add_loop_test(tests, neither_past_senders_nor_a_large_cluster_keep_a_problem, 0, 2);
	tcase_add_test(tests, a_test_from_grafana_leaves_its_groups_alerts);
	tcase_add_loop_test(tests, only_a_warning_or_worse_lights_the_panel, 0, COUNT(labels));
	tcase_add_loop_test(tests, no_count_outlives_an_alert_that_there_was_no_room_for, 0, 2);
	tcase_add_test(tests, no_count_outlives_an_alert_that_made_room);
}
