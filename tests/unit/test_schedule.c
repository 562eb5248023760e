/* Choosing the current screen, routing keys, and the backlight, heartbeat and cursor. */
#include "tests/unit/unit.h"

static void add_screen(int peer, const char *id, const char *options)
{
	world_send(world, peer,
		   "hello\nscreen_add %s\nwidget_add %s w string\nwidget_set %s w 1 1 "
		   "%s\nscreen_set %s %s",
		   id, id, id, id, id, options);
}

START_TEST(screens_of_the_highest_priority_rotate)
{
	begin("", "Size=4x1");
	add_screen(0, "a", "-duration 8");
	add_screen(1, "b", "-duration 16");
	add_screen(1, "low", "-priority 200");
	ASSERT_SHOWS("a   |");
	world_run(world, SECOND);
	ASSERT_SHOWS("b   |");
	world_run(world, 1500 * MS);
	ASSERT_SHOWS("a   |");
	ck_assert_str_eq(events(0), "listen a\nignore a\nlisten a\n");
}
END_TEST

START_TEST(the_first_alert_stays_and_its_timeout_runs_only_on_show)
{
	begin("", "Size=4x1");
	add_screen(0, "a", "-priority alert");
	add_screen(1, "b", "-priority alert -timeout 8");
	world_run(world, 60 * SECOND);
	ASSERT_SHOWS("a   |");
	ck_assert_str_eq(world_send(world, 0, "screen_del a"), "listen a\nignore a\nsuccess\n");
	ASSERT_SHOWS("b   |");
	world_run(world, SECOND);
	ASSERT_SHOWS("    |");
	ck_assert_str_eq(world_send(world, 1, "screen_del b"),
			 "listen b\nignore b\nhuh? Unknown screen id\n");
}
END_TEST

START_TEST(a_connection_ends_the_hello_rows)
{
	begin("Hello=hi", "Size=4x1");
	world_reconnect(world, 0);
	ASSERT_SHOWS("    |");
}
END_TEST

START_TEST(a_timeout_that_is_set_later_counts_from_then)
{
	begin("", "Size=4x1");
	add_screen(0, "a", "");
	world_run(world, 60 * SECOND);
	RUN("screen_set a -timeout 8");
	world_run(world, 700 * MILLISECOND);
	ASSERT_SHOWS("a   |");
	world_run(world, 500 * MILLISECOND);
	ASSERT_SHOWS("    |");
}
END_TEST

START_TEST(a_background_screen_appears_only_when_another_screen_ends)
{
	begin("", "Size=4x1");
	add_screen(0, "low", "-priority background");
	ASSERT_SHOWS("    |");
	add_screen(1, "a", "-timeout 4");
	ASSERT_SHOWS("a   |");
	world_run(world, SECOND);
	ASSERT_SHOWS("low |");
}
END_TEST

START_TEST(the_server_screen_shows_counts_and_yields_to_a_background_message)
{
	begin("ServerScreen=yes\nTitleSpeed=0", "Size=16x2");
	add_screen(0, "a", "-priority hidden");
	ASSERT_SHOWS("██ LCDproc Se ██|Cli: 1  Scr: 1  |");
	RUN("show -priority background note");
	world_run(world, 2 * MS);
	for (int i = 0; i < 50; i++)
		ASSERT_SHOWS("note            |                |");
	scene_shut_down(world->hub->scenes[0]);
	ASSERT_SHOWS("Thanks for using|    lcdmux!     |");
}
END_TEST

START_TEST(server_keys_hold_the_rotation_and_step_to_the_next_screen)
{
	begin("", "Size=8x1");
	add_screen(0, "a", "-duration 8");
	add_screen(0, "b", "-duration 8");
	ASSERT_SHOWS("a       |");
	RUN("press Enter");
	ASSERT_SHOWS("a | Hold|");
	world_run(world, 10 * SECOND);
	ASSERT_SHOWS("a       |");
	RUN("press Right");
	ASSERT_SHOWS("b | Next|");
}
END_TEST

START_TEST(keys_go_to_the_clients_that_reserved_them)
{
	begin("", "");
	add_screen(0, "a", "-priority alert");
	add_screen(1, "b", "-priority info");
	world_run(world, SECOND);
	RUN("client_add_key S S\nkey_add a K");
	world_send(world, 1,
		   "client_add_key -shared S\nclient_add_key -exclusively X\nkey_add b K");
	world_send(world, 2, "press S\npress X\npress K\npress none");
	ck_assert_str_eq(events(0), "key S\nkey K a\n");
	ck_assert_str_eq(events(1), "key X\n");
	ck_assert_str_eq(
		world_send(world, 0, "client_del_key S\npress S\nclient_del_key S\npress S"),
		"success\nkey S\nsuccess\nsuccess\nsuccess\n");
	world_reconnect(world, 1);
	RUN("client_add_key -exclusively X S");
}
END_TEST

/* Runs for this many ticks of 125 ms, and returns after how many the backlight was on. */
static int lit_ticks(int ticks)
{
	int lit = 0;

	world_run(world, 10 * MS);
	for (int i = 0; i < ticks; i++) {
		world_run(world, 125 * MS);
		if (world->hub->displays[0]->picture.backlight)
			lit++;
	}
	return lit;
}

START_TEST(the_client_backlight_setting_overrides_the_screen_setting)
{
	begin_with_screen("", "");
	ck_assert_int_eq(lit_ticks(16), 16);
	RUN("screen_set s -backlight flash");
	ck_assert_int_eq(lit_ticks(16), 2);
	RUN("screen_set s -backlight off -backlight toggle -backlight blink");
	ck_assert_int_eq(lit_ticks(16), 14);
	RUN("backlight off");
	ck_assert_int_eq(lit_ticks(16), 0);
}
END_TEST

START_TEST(the_backlight_times_out_until_a_key_or_an_alert)
{
	begin("", "BacklightTimeout=2");
	world_run(world, SECOND);
	ck_assert_int_eq(lit_ticks(8), 0);
	RUN("press x");
	ck_assert_int_eq(lit_ticks(32), 15);
	RUN("show -priority alert -ttl 4 fire");
	ck_assert_int_eq(lit_ticks(64), 47);
}
END_TEST

START_TEST(heartbeat_and_cursor_blink)
{
	char seen[2048] = "";

	begin_with_screen("Heartbeat=open", "Size=4x1");
	RUN("screen_set s -cursor under -cursor_x 2");
	for (nanos end = world->now + 6 * SECOND; world_step(world, end);)
		string_append(seen, sizeof(seen), "%s", world_rows(world));
	ASSERT_CONTAINS(seen, " _ ♥|");
	ASSERT_CONTAINS(seen, "   ♡|");
	RUN("screen_set s -cursor off -heartbeat off");
	ASSERT_SHOWS("    |");
}
END_TEST

START_TEST(a_hidden_screen_gets_no_event_between_two_commands)
{
	static const char *const bursts[] = {
		"hide\npress F1", "hide\npress Right", "show -priority hidden x\npress F1",
		"hello\nscreen_add t\nscreen_set t -priority input\npress Right\nhide\nscreen_del t"
	};

	begin("", "");
	RUN("hello\nscreen_add s\nscreen_set s -priority hidden\nclient_add_key F1\nshow x");
	world_run(world, SECOND);
	world_send(world, 1, "%s", bursts[_i]);
	world_run(world, SECOND);
	ck_assert_str_eq(world_send(world, 0, "noop"), "noop complete\n");
}
END_TEST

START_TEST(a_screen_that_was_just_hidden_gets_no_key)
{
	begin_with_screen("", "");
	ck_assert_ptr_null(strstr(
		world_send(world, 0, "client_add_key F1\nscreen_set s -priority hidden\npress F1"),
		"key F1"));
}
END_TEST

void add_schedule_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_hidden_screen_gets_no_event_between_two_commands, 0, 4);
	tcase_add_test(tests, a_connection_ends_the_hello_rows);
	tcase_add_test(tests, a_screen_that_was_just_hidden_gets_no_key);
	tcase_add_test(tests, screens_of_the_highest_priority_rotate);
	tcase_add_test(tests, a_timeout_that_is_set_later_counts_from_then);
	tcase_add_test(tests, the_first_alert_stays_and_its_timeout_runs_only_on_show);
	tcase_add_test(tests, a_background_screen_appears_only_when_another_screen_ends);
	tcase_add_test(tests, the_server_screen_shows_counts_and_yields_to_a_background_message);
	tcase_add_test(tests, server_keys_hold_the_rotation_and_step_to_the_next_screen);
	tcase_add_test(tests, keys_go_to_the_clients_that_reserved_them);
	tcase_add_test(tests, the_client_backlight_setting_overrides_the_screen_setting);
	tcase_add_test(tests, the_backlight_times_out_until_a_key_or_an_alert);
	tcase_add_test(tests, heartbeat_and_cursor_blink);
}
