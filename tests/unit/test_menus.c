/* Navigating and editing menus with keys, and the events that clients receive. */
#include "tests/unit/unit.h"

/*
 * Presses one key for each character. E, U, D, L and R stand for Enter, Up, Down, Left and Right,
 * and X for Escape; any other character is the key's own name. Returns the menu events that peer 0
 * has received, each followed by ';'.
 */
static const char *press(const char *initials)
{
	static const char known[] = "XEUDLR";
	static const char *const names[] = { "Escape", "Enter", "Up", "Down", "Left", "Right" };
	static char events[1024];
	const char *line;

	for (; *initials; initials++) {
		const char *found = strchr(known, *initials);

		world_send(world, 1, "press %s",
			   found ? names[found - known] : (char[]){ *initials, '\0' });
	}
	events[0] = '\0';
	for (line = world_send(world, 0, "%s", ""); (line = strstr(line, "menuevent ")); line++)
		string_append(events, sizeof(events), "%.*s;", (int)strcspn(line + 10, "\n"),
			      line + 10);
	return events;
}

/*
 * Each row has the definition of an item `i`, the keys to press in its menu, the expected events,
 * and what a 16x2 panel then shows.
 */
static const char *const item_cases[][4] = {
	{ "action Go", "E", "select i;", "██ demo ████████|>Go             |" },
	{ "action Go -menu_result quit", "E", "select i;leave _client_menu_;",
	  "                |                |" },
	{ "checkbox On -allow_gray true", "EE", "update i on;update i gray;",
	  "██ demo ████████|>On           ▣ |" },
	{ "ring Mode -strings a\\tb\\tc -value 4", "EE", "update i 2;update i 0;",
	  "██ demo ████████|>Mode         a |" },
	{ "slider Vol -value 500 -stepsize 25 -mintext - -maxtext +", "EUD",
	  "leave _client_menu_;enter i;plus i 100;minus i 75;",
	  "Vol             |-██████████▍   +|" },
	{ "slider Flat -minvalue 5 -maxvalue 5", "EU", "leave _client_menu_;enter i;plus i 5;",
	  "Flat            |                |" },
	{ "numeric N -value 42 -minvalue -99", "EUEUEEE",
	  "leave _client_menu_;enter i;update i -52;leave i;enter _client_menu_;",
	  "██ demo ████████|>N          -52 |" },
	{ "numeric N", "E77E",
	  "leave _client_menu_;enter i;update i 77;leave i;enter _client_menu_;",
	  "██ demo ████████|>N           77 |" },
	{ "numeric N -value 7", "EUEXX", "leave _client_menu_;enter i;leave i;enter _client_menu_;",
	  "██ demo ████████|>N            7 |" },
	{ "alpha Pin -password_char * -allowed_extra é", "EDEUEE",
	  "leave _client_menu_;enter i;update i éA;leave i;enter _client_menu_;",
	  "██ demo ████████|>Pin         ** |" },
	{ "ip IP -value 10.0.0.1", "EEUEEEEEEEEEEDE",
	  "leave _client_menu_;enter i;update i 20.0.0.0;leave i;enter _client_menu_;",
	  "██ demo ████████|>IP    20.0.0.0 |" },
	{ "ip IP -v6 true -value ::1", "EfEEEEEEEEEEEEEEEEEEEEEEEEEEEEEEE",
	  "leave _client_menu_;enter i;update i f000:0:0:0:0:0:0:1;leave i;enter _client_menu_;",
	  "██ demo ████████|>IP  ..:0:0:0:1 |" },
	{ "menu Empty", "EUEX", "leave _client_menu_;enter i;leave i;enter _client_menu_;",
	  "██ demo ████████|>Empty >        |" },
};

START_TEST(each_item_type_responds_to_keys)
{
	begin_with_screen("", "Size=16x2");
	RUN("menu_add_item \"\" i %s\nmenu_goto \"\"", item_cases[_i][0]);
	ck_assert_str_eq(press(item_cases[_i][1]), item_cases[_i][2]);
	ASSERT_SHOWS(item_cases[_i][3]);
}
END_TEST

#define SLIDER "slider Vol -value 30 -minvalue 10 -maxvalue 50 -mintext lo -maxtext hi"

/*
 * Each row has a size, the definition of an item `i`, the keys to press in its menu, and what the
 * panel shows.
 */
static const char *const layouts[][4] = {
	{ "12x1", "action abcdefghijklm", "", ">abcdefghij↑|" },
	{ "11x2", "action abcdefghijklm", "", "demo       |>abcdefghij|" },
	{ "12x2", "menu abcdefghi", "", "██ demo ████|>abcdefghi >|" },
	{ "12x2", "menu abcdefghij", "", "██ demo ████|>abcdefghij |" },
	{ "12x2", "checkbox abcdefghijklm -value on", "", "██ demo ████|>abcdefghi☑ |" },
	{ "12x2", "alpha Name -value ABCD", "", "██ demo ████|>Name  ABCD |" },
	{ "12x2", "alpha Name -value ABCDE", "", "██ demo ████|>Name  AB.. |" },
	{ "12x2", "alpha Target -value ABC", "", "██ demo ████|>Target  .. |" },
	{ "12x2", "alpha Targets -value AB", "", "██ demo ████|>Targets    |" },
	{ "12x2", "alpha abcdefghijklm -value A", "", "██ demo ████|>abcdefghij |" },
	{ "12x2", "ip IP -value 10.20.30.40", "", "██ demo ████|>IP  ..0.40 |" },
	{ "12x2", "ring Mode -strings abcd", "", "██ demo ████|>Mode  abcd |" },
	{ "12x2", "ring Target -strings abcdefghijk", "", "██ demo ████|> abcdefghi |" },
	{ "12x2", "ring Targets -strings ab\\tcd", "", "██ demo ████|>Targets    |" },
	{ "12x2", "ring Targets -strings ab\\tcd", "E", "██ demo ████|> cd        |" },
	{ "12x2", SLIDER, "", "██ demo ████|>Vol     30 |" },
	{ "12x1", SLIDER, "E", "lo████    hi|" },
	{ "12x2", SLIDER, "E", "Vol         |lo████    hi|" },
	{ "12x3", SLIDER, "E", "Vol         | █████      |lo        hi|" },
	{ "12x4", SLIDER, "E", "Vol         |            | █████      |lo        hi|" },
	{ "8x2", "slider V -mintext abcdef -maxtext 0123456789", "E", "V       |01234567|" },
};

START_TEST(a_row_or_a_page_gives_up_what_does_not_fit)
{
	char size[16];

	snprintf(size, sizeof(size), "Size=%s", layouts[_i][0]);
	begin_with_screen("", size);
	RUN("menu_add_item \"\" i %s\nmenu_goto \"\"", layouts[_i][1]);
	press(layouts[_i][2]);
	ASSERT_SHOWS(layouts[_i][3]);
}
END_TEST

START_TEST(a_long_list_scrolls_and_has_arrows_where_there_is_more)
{
	static const char *const pages[] = {
		"██ demo ████|>a          | b         ↓|",
		"██ demo ████| a          |>b         ↓|",
		" a         ↑| b          |>c         ↓|",
		" b         ↑| c          |>d          |",
		"██ demo ████|>a          | b         ↓|",
	};

	begin_with_screen("", "Size=12x3");
	for (int id = 'a'; id <= 'd'; id++)
		RUN("menu_add_item \"\" %c action %c", id, id);
	RUN("menu_goto \"\"");
	for (int i = 0; i < COUNT(pages); i++) {
		ASSERT_SHOWS(pages[i]);
		press("D");
	}
}
END_TEST

START_TEST(an_editor_scrolls_to_its_cursor_and_shows_an_error_below)
{
	begin_with_screen("[menu]\nLeftKey=Left\nRightKey=Right", "Size=8x4");
	RUN("menu_add_item \"\" i alpha Name -value ABCDEFGHI -minlength 10\nmenu_goto i");
	const struct screen *screen = world->hub->scenes[0]->schedule.current;

	for (int i = 0; i < 3; i++) {
		press((const char *[]){ "RRRRRR", "RR", "LLLLLLL" }[i]);
		world_run(world, 210 * MS);
		ck_assert(screen->cursor == CURSOR_ON && screen->cursor_y == 3);
		ck_assert_int_eq(screen->cursor_x, i < 2 ? 8 : 2);
		ASSERT_CONTAINS(world_rows(world),
				((const char *[]){ "| ABCDEF", "| CDEFGH", "CDEFGH|" }[i]));
	}
	press("E");
	world_run(world, 210 * MS);
	ASSERT_CONTAINS(world_rows(world), "Name    |        |");
	ASSERT_CONTAINS(world_rows(world), "|Too shor|");
}
END_TEST

START_TEST(the_options_page_shows_the_files_settings_and_changes_each)
{
	const struct user_options *options;

	begin("Heartbeat=on\nBacklight=off\nTitleSpeed=9", "Size=16x4");
	options = &world->hub->scenes[0]->options;
	press("XE");
	world_run(world, 210 * MS);
	ASSERT_CONTAINS(world_rows(world), "|>Heartbeat    ☑ | Backlight    ☐ | TitleSpeed   9 |");
	press("E");
	ck_assert_int_eq(options->heartbeat, CHOICE_OPEN);
	press("EDE");
	ck_assert(options->heartbeat == CHOICE_OFF && options->backlight == CHOICE_ON);
	press("DEU");
	ck_assert_int_eq(options->title_speed, 10);
	ASSERT_SHOWS("TitleSpeed      |                | ██████████████ |0             10|");
	press("DDDDDDDDDD");
	ck_assert_int_eq(options->title_speed, 0);
	press("X");
	hub_configure(world->hub);
	world_run(world, 210 * MS);
	ASSERT_CONTAINS(world_rows(world), "| Heartbeat    ☑ | Backlight    ☐ |>TitleSpeed   9 |");
}
END_TEST

START_TEST(permissive_goto_reaches_the_servers_own_items)
{
	static const char *const items[][2] = { { "mainmenu", "|>Options >" },
						{ "options", "|>Heartbeat" },
						{ "heartbeat", "|>Heartbeat" },
						{ "backlight", "|>Backlight" },
						{ "titlespeed", "TitleSpeed          |" } };

	begin_with_screen("[menu]\nPermissiveGoto=yes", "");
	for (int i = 0; i < COUNT(items); i++) {
		RUN("menu_goto %s", items[i][0]);
		world_run(world, 210 * MS);
		ASSERT_CONTAINS(world_rows(world), items[i][1]);
	}
}
END_TEST

START_TEST(a_wizard_follows_its_next_and_prev_links)
{
	begin_with_screen("[menu]\nRightKey=Right", "");
	RUN("menu_add_item \"\" b alpha B -next _quit_\nmenu_add_item \"\" a numeric A -next b\n"
	    "menu_set_item \"\" b -prev a\nmenu_goto a");
	ck_assert_str_eq(press("EXEE"), "update a 0;leave a;enter b;leave b;enter a;update a "
					"0;leave a;enter b;update b ;leave b;");
}
END_TEST

START_TEST(ids_and_values_in_events_are_cut_at_40_bytes)
{
	char expected[256];

	begin_with_screen("[menu]\nRightKey=Right", "");
	RUN("menu_add_item \"\" %050d alpha A -maxlength 99 -value %039dé -next _none_\nmenu_goto "
	    "%050d",
	    0, 0, 0);
	snprintf(expected, sizeof(expected), "update %040d %039d;", 0, 0);
	ck_assert_str_eq(press("E"), expected);
}
END_TEST

START_TEST(menus_work_with_three_keys_on_an_8x2_panel)
{
	begin_with_screen("[menu]\nDownKey=\"\"", "Size=8x2");
	RUN("menu_add_item \"\" s slider S -value 100\nmenu_add_item \"\" n numeric N -value 500\n"
	    "menu_add_item \"\" r ring Mode -strings eco\\tfast\nmenu_set_main \"\"");
	ASSERT_CONTAINS(press("XEUEUE"), "plus s 0;leave s;enter _client_menu_;update r 1;");
	ASSERT_SHOWS(" N  500↑|> fast  |");
	press("UEEEEE");
	world_run(world, 210 * MS);
	ASSERT_CONTAINS(world_rows(world), "Out of r|");
}
END_TEST

START_TEST(hidden_and_deleted_items_are_left_out_of_the_list)
{
	begin_with_screen("", "Size=12x4");
	RUN("menu_add_item \"\" a action A -is_hidden true\nmenu_add_item \"\" b action B\n"
	    "menu_add_item \"\" c checkbox C\nmenu_goto c");
	ASSERT_SHOWS("██ demo ████| B          |>C        ☐ |            |");
	press("UUU");
	RUN("menu_del_item \"\" b");
	ASSERT_SHOWS("██ demo ████|>C        ☐ |            |            |");
}
END_TEST

START_TEST(deleting_the_open_item_returns_to_its_parent)
{
	begin_with_screen("TitleSpeed=0", "Size=12x2");
	RUN("menu_add_item \"\" m menu M\nmenu_add_item m v slider V\nmenu_set_main m\nmenu_goto "
	    "v");
	ck_assert_str_eq(world_send(world, 0, "menu_del_item \"\" v"),
			 "menuevent leave v\nmenuevent enter m\nsuccess\n");
	world_reconnect(world, 0);
	press("XX");
	ASSERT_SHOWS("██ LCDpro ██|>Options >  |");
}
END_TEST

START_TEST(a_refused_first_item_adds_no_entry)
{
	begin_with_screen("TitleSpeed=0", "Size=12x3");
	ck_assert_str_eq(world_send(world, 0, "menu_add_item \"\" a odd\nmenu_del_item \"\" a"),
			 "huh? Invalid menuitem type\nhuh? Cannot find item\n");
	press("X");
	ASSERT_SHOWS("██ LCDpro ██|>Options >  |            |");
}
END_TEST

START_TEST(deleting_an_earlier_item_keeps_the_selection)
{
	begin_with_screen("", "");
	RUN("menu_add_item \"\" a action\nmenu_add_item \"\" b action\nmenu_add_item \"\" c "
	    "action\nmenu_goto b\nmenu_del_item a");
	ck_assert_str_eq(press("E"), "select b;");
}
END_TEST

START_TEST(the_options_menu_sets_the_server_backlight)
{
	begin("", "Size=16x3");
	press("XE");
	ASSERT_SHOWS("██ Options █████|>Heartbeat    ☐ | Backlight    ▣↓|");
	press("DE");
	world_run(world, SECOND);
	ck_assert(!world->hub->displays[0]->picture.backlight);
}
END_TEST

START_TEST(only_permissive_goto_reaches_other_clients_items)
{
	begin_with_screen(_i ? "[menu]\nPermissiveGoto=yes" : "", "");
	RUN("menu_add_item \"\" theirs menu");
	ASSERT_CONTAINS(world_send(world, 2, "hello\nmenu_goto theirs"),
			_i ? "success" : "Cannot find menu id");
	ck_assert_str_eq(press(""), _i ? "enter theirs;" : "");
}
END_TEST

void add_menu_tests(TCase *tests)
{
	tcase_add_loop_test(tests, each_item_type_responds_to_keys, 0, COUNT(item_cases));
	tcase_add_loop_test(tests, a_row_or_a_page_gives_up_what_does_not_fit, 0, COUNT(layouts));
	tcase_add_test(tests, a_long_list_scrolls_and_has_arrows_where_there_is_more);
	tcase_add_test(tests, an_editor_scrolls_to_its_cursor_and_shows_an_error_below);
	tcase_add_test(tests, the_options_page_shows_the_files_settings_and_changes_each);
	tcase_add_test(tests, permissive_goto_reaches_the_servers_own_items);
	tcase_add_test(tests, a_wizard_follows_its_next_and_prev_links);
	tcase_add_test(tests, ids_and_values_in_events_are_cut_at_40_bytes);
	tcase_add_test(tests, menus_work_with_three_keys_on_an_8x2_panel);
	tcase_add_test(tests, hidden_and_deleted_items_are_left_out_of_the_list);
	tcase_add_test(tests, deleting_the_open_item_returns_to_its_parent);
	tcase_add_test(tests, a_refused_first_item_adds_no_entry);
	tcase_add_test(tests, deleting_an_earlier_item_keeps_the_selection);
	tcase_add_test(tests, the_options_menu_sets_the_server_backlight);
	tcase_add_loop_test(tests, only_permissive_goto_reaches_other_clients_items, 0, 2);
}
