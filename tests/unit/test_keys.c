/* What a key does: the order of the rules, repeats, dark panels, sheets, and triggers. */
#include "tests/unit/unit.h"

#define BLANK "                |                |"
#define ASKS "Sure?           |                |"
#define THREE_SHEETS \
	"aaaaaaaaaaaaaa bbbbbbbbbbbbbb cccccccccccccc dddddddddddddd eeeeeeeeeeeeee " \
	"ffffffffffffff"
#define ONE_MENU_KEY "[menu]\nMenuKey=Enter"

static void send_key(struct key_press press)
{
	const struct display *display = world->hub->displays[0];

	scene_press_key(display->scene, &press, view_backlight(display->view));
}

/* Presses a button, and holds it for so many repeats. The next comes 400 ms after the last. */
static void hold(const char *name, int repeats)
{
	for (int i = 0; i <= repeats; i++) {
		send_key((struct key_press){ name, ORIGIN_BUTTON, i > 0 });
		world_run(world, i < repeats ? 150 * MS : 400 * MS);
	}
}

static void tap(const char *name)
{
	hold(name, 0);
}

static const char *events(int peer)
{
	return world_send(world, peer, "%s", "");
}

static bool is_held(void)
{
	return world->hub->scenes[0]->turns.hold;
}

static bool is_lit(void)
{
	world_run(world, 10 * MS);
	return world->hub->displays[0]->picture.backlight;
}

static void open_client_menu(const char *server, const char *items)
{
	begin(server, "Size=16x2");
	RUN("hello\nclient_set -name demo\n%s\nmenu_goto \"\"", items);
	events(0);
}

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
	ck_assert(!is_lit());
	hold("Enter", 3);
	ck_assert(is_lit() && !is_held());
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
		ck_assert(!is_lit());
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
	ck_assert(!is_lit());
	tap("F3");
	RUN("light TOGGLE");
	world_run(world, 60 * SECOND);
	ck_assert(is_lit());
	RUN("light on\nlight toggle");
	ASSERT_CONTAINS(world_send(world, 0, "status"), "\"light\":\"off\"");
}
END_TEST

/* Presses D for Down and U for Up, and returns the first letter on the panel after each. */
static const char *letters_after(const char *keys, nanos pause)
{
	static char letters[32];
	int count = 0;

	for (; *keys; keys++) {
		if (*keys != '.')
			RUN("press %s", *keys == 'D' ? "Down" : "Up");
		world_run(world, pause);
		letters[count++] = world_rows(world)[0];
	}
	letters[count] = '\0';
	return letters;
}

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
	ck_assert(is_lit());
	world_run(world, 2 * SECOND);
	ck_assert(!is_lit());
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
