/* What a key does: the order of the rules, repeats, dark panels, sheets and menus. */
#include "tests/unit/keys.h"

#define ONE_MENU_KEY "[menu]\nMenuKey=Enter"

START_TEST(a_held_key_acknowledges_one_alert_and_holds_nothing)
{
	begin("", "");
	RUN("show -id a -severity error a\nshow -id b -severity error b");
	hold("Enter", 20);
	assert_alert_counts(2, 1, 0);
	hold("Enter", 21);
	assert_alert_counts(2, 2, 0);
	ck_assert(!is_held());
	hold("Enter", 21);
	ck_assert(is_held());
}
END_TEST

START_TEST(no_hold_comes_on_within_a_second_of_an_ack)
{
	begin("", "");
	RUN("show -severity error a\npress Enter");
	world_run(world, (_i ? 1000 : 999) * MS);
	tap("Enter");
	ck_assert_int_eq(is_held(), _i);
}
END_TEST

START_TEST(a_held_key_moves_in_a_menu_but_selects_once)
{
	open_client_menu("[menu]\nRightKey=Right",
			 "menu_add_item \"\" power menu\nmenu_add_item power down menu\n"
			 "menu_add_item down yes action\nmenu_add_item down v slider -value 5");
	hold("Enter", 9);
	ck_assert_str_eq(events(0), "menuevent leave _client_menu_\nmenuevent enter power\n");
	hold("Right", 9);
	ck_assert_str_eq(events(0), "menuevent leave power\nmenuevent enter down\n");
	hold("Down", 2);
	tap("Enter");
	hold("Right", 1);
	ASSERT_CONTAINS(events(0), "enter v\nmenuevent plus v 6\nmenuevent plus v 7\n");
	hold("Escape", 9);
	ck_assert_str_eq(events(0), "menuevent leave v\nmenuevent enter down\n");
}
END_TEST

START_TEST(repeats_go_only_to_whoever_took_the_press)
{
	begin_with_screen("", "");
	RUN("client_add_key Enter");
	hold("Enter", 2);
	ck_assert_str_eq(events(0), "key Enter\nkey Enter\nkey Enter\n");
	RUN("show -severity error a");
	hold("Enter", 9);
	ck_assert_str_eq(events(0), "ignore s\nlisten s\n");
}
END_TEST

START_TEST(the_button_that_wakes_a_panel_does_nothing_else)
{
	static const char *const displays[] = { "BacklightTimeout=2", "LightOff=0-23",
						"Controller=ssd1306\nBacklightTimeout=2" };

	setenv("TZ", "UTC0", 1);
	begin("", displays[_i]);
	world_run(world, 2 * SECOND);
	ck_assert(!light_is_on());
	hold("Enter", 3);
	ck_assert(light_is_on() && !is_held());
	tap("Enter");
	ck_assert(is_held());
}
END_TEST

START_TEST(on_a_dark_panel_reserved_and_remote_keys_still_work)
{
	begin("", "BacklightTimeout=1");
	RUN("hello\nclient_add_key -exclusively F1\non_key F2 buttons \"\"");
	for (int i = 1; i <= 2; i++) {
		world_run(world, SECOND);
		ck_assert(!light_is_on());
		tap(i == 1 ? "F1" : "F2");
		ck_assert_str_eq(events(0), i == 1 ? "key F1\n" : "run F2\n");
	}
	world_run(world, SECOND);
	RUN("press Enter");
	ck_assert(is_held());
}
END_TEST

START_TEST(a_key_that_cannot_light_the_panel_is_not_lost)
{
	begin(_i ? "Backlight=off" : "", _i ? "LightOff=0-23" : "Backlight=no\nBacklightTimeout=1");
	world_run(world, 2 * SECOND);
	tap("Enter");
	ck_assert(is_held());
}
END_TEST

START_TEST(a_button_can_toggle_the_light)
{
	begin("", "");
	send_key((struct key_press){ "F3" });
	RUN("light toggle");
	send_key((struct key_press){ "F3", .is_repeat = true });
	ck_assert(!light_is_on());
	tap("F3");
	RUN("light TOGGLE");
	world_run(world, 60 * SECOND);
	ck_assert(light_is_on());
	RUN("light on\nlight toggle");
	ASSERT_CONTAINS(world_send(world, 0, "status"), "\"light\":\"off\"");
}
END_TEST

#define WIDE_PAGE "set p=111111\nset q=222222\nset r=333333\nset s=444444\nset t=555555"

/* A dot is a pause without a key. Each step takes 400 ms, and a message's sheet 2.1 s. */
static const struct {
	const char *server, *commands, *keys, *letters;
} pagings[] = {
	{ "", "show " THREE_SHEETS, "DDDUUU", "ceaeca" },
	{ "", "show -id z z\nshow " THREE_SHEETS, "DDDDUUUUU", "cezazecaz" },
	{ "", WIDE_PAGE, "DDDUU", "rtptr" },
	{ "", "show z\n" WIDE_PAGE, "DDDUD", "rtztz" },
	/* The page waits for the message to go quiet, but not when a key asks for it. */
	{ "", WIDE_PAGE "\nshow z", ".D.DDD", "zpprtz" },
	/* A chosen sheet has its full time, and the turn ends with the last. */
	{ "WaitTime=2", "show -id z z\nshow " THREE_SHEETS, "....D..........", "aaaaccccceeeeez" },
	{ "WaitTime=2", "show z\n" WIDE_PAGE, "DDU.........", "rtrrrrrttttz" },
	{ "ScrollDownKey=", "show " THREE_SHEETS, "DU", "ae" },
};

START_TEST(down_and_up_turn_sheets_and_then_screens)
{
	begin(pagings[_i].server, "Size=16x2");
	RUN("%s", pagings[_i].commands);
	world_run(world, 300 * MS);
	ck_assert_str_eq(letters_after(pagings[_i].keys, 400 * MS), pagings[_i].letters);
}
END_TEST

START_TEST(a_knob_that_turns_faster_than_the_glass_loses_no_step)
{
	begin("", "Size=16x2");
	RUN("show -id z z\nshow %s", THREE_SHEETS);
	letters_after("DDDDDDU", 0);
	ck_assert_str_eq(letters_after(".", 400 * MS), "c");
}
END_TEST

START_TEST(large_letters_and_mirrors_turn_their_sheets_too)
{
	begin("Driver=curses\n[curses]\nSize=16x2", "Controller=ssd1306");
	RUN("show -size 4 aaaaa bbbbb ccccc ddddd eeeee fffff ggggg hhhhh iiiii");
	world_run(world, 300 * MS);
	ck_assert_str_eq(letters_after("DDU", 400 * MS), "cec");
	ck_assert_int_eq(world->hub->displays[1]->cells.shown.cells[0].code, 'e');
}
END_TEST

START_TEST(one_button_acknowledges_and_then_turns)
{
	begin("AckKey=Down", "Size=16x2");
	RUN("show -id y y\nshow -id z -severity error z");
	hold("Down", 5);
	assert_alert_counts(1, 1, 0);
	char first = world_rows(world)[0];

	hold("Down", 1);
	ck_assert_int_eq(world_rows(world)[0], first == 'y' ? 'z' : 'y');
}
END_TEST

START_TEST(down_raises_values_if_asked_to)
{
	open_client_menu("[menu]\nDownRaises=yes\nUpKey=", "menu_add_item \"\" n numeric -value 4\n"
							   "menu_add_item \"\" v slider -value 99");
	world_send(world, 1, "press Enter\npress Down\npress Enter\npress Enter");
	ASSERT_CONTAINS(events(0), "update n 5\n");
	world_send(world, 1, "press Down\npress Enter\npress Down\npress Down");
	ASSERT_CONTAINS(events(0), "plus v 100\nmenuevent plus v 0\n");
}
END_TEST

START_TEST(one_key_opens_the_menu_selects_and_goes_back)
{
	begin(ONE_MENU_KEY, "Size=16x2");
	hold("Enter", 5);
	ASSERT_CONTAINS(world_rows(world), ">Options");
	tap("Enter");
	tap("Up");
	ASSERT_CONTAINS(world_rows(world), ">Back");
	tap("Enter");
	tap("Down");
	ASSERT_CONTAINS(world_rows(world), " Options >     ↑|>Back");
	tap("Enter");
	ASSERT_SHOWS(BLANK);
}
END_TEST

START_TEST(with_one_key_an_empty_menu_and_a_slider_that_stays_have_a_way_back)
{
	open_client_menu(ONE_MENU_KEY, _i ? "menu_add_item \"\" i slider -next _none_"
					  : "menu_add_item \"\" i menu");
	tap("Enter");
	tap("Enter");
	ASSERT_CONTAINS(events(0), "enter i\nmenuevent leave i\nmenuevent enter _client_menu_\n");
}
END_TEST

START_TEST(a_menu_key_that_is_the_ack_key_acknowledges_first)
{
	begin(ONE_MENU_KEY, "Size=16x2");
	RUN("show -severity error a");
	tap("Enter");
	tap("Enter");
	assert_alert_counts(1, 1, 0);
	ck_assert_ptr_null(strstr(world_rows(world), "Options"));
	world_run(world, 200 * MS);
	tap("Enter");
	ASSERT_CONTAINS(world_rows(world), "Options");
}
END_TEST

void add_key_tests(TCase *tests)
{
	tcase_add_test(tests, a_held_key_acknowledges_one_alert_and_holds_nothing);
	tcase_add_loop_test(tests, no_hold_comes_on_within_a_second_of_an_ack, 0, 2);
	tcase_add_test(tests, a_held_key_moves_in_a_menu_but_selects_once);
	tcase_add_test(tests, repeats_go_only_to_whoever_took_the_press);
	tcase_add_loop_test(tests, the_button_that_wakes_a_panel_does_nothing_else, 0, 3);
	tcase_add_test(tests, on_a_dark_panel_reserved_and_remote_keys_still_work);
	tcase_add_loop_test(tests, a_key_that_cannot_light_the_panel_is_not_lost, 0, 2);
	tcase_add_test(tests, a_button_can_toggle_the_light);
	tcase_add_loop_test(tests, down_and_up_turn_sheets_and_then_screens, 0, COUNT(pagings));
	tcase_add_test(tests, a_knob_that_turns_faster_than_the_glass_loses_no_step);
	tcase_add_test(tests, large_letters_and_mirrors_turn_their_sheets_too);
	tcase_add_test(tests, one_button_acknowledges_and_then_turns);
	tcase_add_test(tests, down_raises_values_if_asked_to);
	tcase_add_test(tests, one_key_opens_the_menu_selects_and_goes_back);
	tcase_add_loop_test(
		tests, with_one_key_an_empty_menu_and_a_slider_that_stays_have_a_way_back, 0, 2);
	tcase_add_test(tests, a_menu_key_that_is_the_ack_key_acknowledges_first);
}
