/* Programs that watch keys or act on them, and the question that they may ask first. */
#include "tests/unit/keys.h"

#define ASKS "Sure?           |                |"

START_TEST(a_watcher_hears_each_press_once_and_takes_none)
{
	begin("", "");
	world_send(world, 1, "watch_keys\nwatch_keys");
	RUN("show -severity error a\npress {a\\nb}");
	hold("Enter", 3);
	ck_assert_str_eq(events(1), "pressed remote a b\npressed button Enter\n");
	assert_alert_counts(1, 1, 0);
	world_reconnect(world, 1);
	tap("F1");
	ck_assert_str_eq(events(1), "");
}
END_TEST

START_TEST(a_trigger_takes_remote_keys_only_if_it_asks_to)
{
	begin("", "");
	world_send(world, 1, "on_key Enter %s \"\"", _i ? "any" : "buttons");
	hold("Enter", 5);
	ck_assert_str_eq(events(1), "run Enter\n");
	ck_assert(!is_held());
	RUN("press Enter");
	ck_assert_str_eq(events(1), _i ? "run Enter\n" : "");
	ck_assert_int_eq(is_held(), !_i);
}
END_TEST

START_TEST(a_trigger_leaves_an_open_menu_its_keys)
{
	open_client_menu("", "menu_add_item \"\" go action");
	world_send(world, 1, "on_key Enter buttons \"\"");
	tap("Enter");
	ck_assert_str_eq(events(0), "menuevent select go\n");
	ck_assert_str_eq(events(1), "");
}
END_TEST

START_TEST(a_key_has_one_owner)
{
	begin("", "");
	world_send(world, 1, "hello\nclient_add_key -exclusively F1\non_key F2 any \"\"");
	ASSERT_REFUSED("reserved by a client", "on_key F1 any \"\"");
	ASSERT_REFUSED("another command", "on_key F2 any \"\"");
	ASSERT_REFUSED("MenuKey", "on_key Escape any \"\"");
	ASSERT_REFUSED("Could not reserve", "hello\nclient_add_key -exclusively F2");
	ASSERT_REFUSED("send on_key first", "key_result x");
	ASSERT_REFUSED("Usage", "on_key F3 all \"\"");
	ASSERT_REFUSED("blank", "on_key F3 any \"\x1b[0m\"");
	ASSERT_REFUSED("1 to 47", "on_key %048d any \"\"", 0);
	ASSERT_REFUSED("limit 255", "on_key F3 any %0256d", 0);
	RUN("on_key %047d any %0255d", 0, 0);
	ASSERT_REFUSED("has a key already", "on_key F3 any \"\"");
	world_reconnect(world, 0);
	world_reconnect(world, 1);
	RUN("on_key F2 any \"\"");
}
END_TEST

static void begin_with_question(const char *display)
{
	begin("", display);
	ck_assert_str_eq(world_send(world, 1, "on_key F2 buttons Sure?"), "success\n");
}

START_TEST(the_question_covers_everything_which_then_comes_back)
{
	static const char *const scenes[] = {
		"show -severity emergency fire",
		"press Escape\npress Enter",
		"show -id a a\nshow -id b b\nshow -id c c\npress Left\npress Enter",
		("hello\nscreen_add s\nscreen_set s -priority input\nwidget_add s w string\n"
		 "widget_set s w 1 1 mine"),
	};
	char before[sizeof(world->text)];

	begin_with_question("Size=16x2");
	RUN("%s", scenes[_i]);
	world_run(world, SECOND);
	memcpy(before, world_rows(world), sizeof(before));
	tap("F2");
	ASSERT_SHOWS(ASKS);
	tap("Enter");
	ASSERT_SHOWS(before);
	tap("F2");
	ASSERT_SHOWS(ASKS);
	ck_assert_str_eq(events(1), "");
	tap("F2");
	ck_assert_str_eq(events(1), "run F2\n");
	ASSERT_SHOWS(before);
}
END_TEST

START_TEST(nobody_else_can_change_or_save_the_question)
{
	begin_with_question("Size=16x2");
	world_send(world, 2, "on_key F3 any \"\"");
	tap("F2");
	char *state = world_state(world, &(struct state_timestamp){ 0 });

	ck_assert_ptr_null(strstr(state, "Sure"));
	free(state);
	RUN("hide -all\nshow -id prompt -priority input other\nshow -severity error fire");
	RUN("hello\nclient_set -name c\nmenu_add_item \"\" m menu\nmenu_goto m");
	world_send(world, 2, "key_result done");
	ASSERT_SHOWS(ASKS);
	world_run(world, 5 * SECOND);
	ASSERT_CONTAINS(world_rows(world), "fire");
}
END_TEST

START_TEST(the_answer_must_come_between_300_ms_and_5_s)
{
	static const int delays_ms[] = { 299, 300, 4999, 5000 };

	begin_with_question("");
	send_key((struct key_press){ "F2" });
	world->now += delays_ms[_i] * MS;
	tap("F2");
	ck_assert_str_eq(events(1), _i == 1 || _i == 2 ? "run F2\n" : "");
}
END_TEST

START_TEST(a_held_bouncing_or_remote_key_confirms_nothing)
{
	begin_with_question("Size=16x2");
	hold("F2", 5);
	send_key((struct key_press){ "F2", .may_be_bounce = true });
	for (int i = 0; i < 10; i++) {
		world_run(world, 200 * MS);
		send_key((struct key_press){ "F2" });
	}
	world_run(world, 400 * MS);
	ASSERT_SHOWS(ASKS);
	RUN("press F2");
	ASSERT_SHOWS(BLANK);
	ck_assert_str_eq(events(1), "");
}
END_TEST

START_TEST(a_question_goes_with_its_connection)
{
	begin_with_question("Size=16x2");
	tap("F2");
	world_reconnect(world, 1);
	world_send(world, 1, "on_key F2 buttons Sure?");
	ASSERT_SHOWS(BLANK);
	tap("F2");
	ck_assert_str_eq(events(1), "");
}
END_TEST

START_TEST(the_panel_stays_lit_while_it_asks)
{
	begin_with_question("BacklightTimeout=1");
	RUN("light %s", _i ? "off" : "auto");
	tap("F2");
	world_run(world, 4 * SECOND);
	ck_assert(light_is_on());
	world_run(world, 2 * SECOND);
	ck_assert(!light_is_on());
}
END_TEST

START_TEST(a_result_shows_until_its_time_a_key_or_a_new_alert)
{
	begin_with_question("Size=16x2");
	RUN("show -severity error old");
	world_send(world, 1, "key_result Done");
	world_run(world, 3500 * MS);
	ASSERT_SHOWS("Done            |                |");
	if (_i == 1)
		RUN("press Enter");
	if (_i == 2)
		RUN("show -id new -severity critical new");
	world_run(world, _i ? 200 * MS : 500 * MS);
	ASSERT_CONTAINS(world_rows(world), _i == 2 ? "new" : "old");
	assert_alert_counts(_i == 2 ? 2 : 1, 0, 0);
}
END_TEST

START_TEST(a_long_result_stays_until_it_has_been_read)
{
	begin_with_question("Size=16x2");
	world_send(world, 1, "key_result %s", THREE_SHEETS);
	ck_assert_str_eq(letters_after(".......", SECOND), "aaccee ");
}
END_TEST

void add_trigger_tests(TCase *tests)
{
	tcase_add_test(tests, a_watcher_hears_each_press_once_and_takes_none);
	tcase_add_loop_test(tests, a_trigger_takes_remote_keys_only_if_it_asks_to, 0, 2);
	tcase_add_test(tests, a_trigger_leaves_an_open_menu_its_keys);
	tcase_add_test(tests, a_key_has_one_owner);
	tcase_add_loop_test(tests, the_question_covers_everything_which_then_comes_back, 0, 4);
	tcase_add_test(tests, nobody_else_can_change_or_save_the_question);
	tcase_add_loop_test(tests, the_answer_must_come_between_300_ms_and_5_s, 0, 4);
	tcase_add_test(tests, a_held_bouncing_or_remote_key_confirms_nothing);
	tcase_add_test(tests, a_question_goes_with_its_connection);
	tcase_add_loop_test(tests, the_panel_stays_lit_while_it_asks, 0, 2);
	tcase_add_loop_test(tests, a_result_shows_until_its_time_a_key_or_a_new_alert, 0, 3);
	tcase_add_test(tests, a_long_result_stays_until_it_has_been_read);
}
