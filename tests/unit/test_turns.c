/* Who gets the panel: each rule of docs/turns.md on its own. test_week.c has them together. */
#include "tests/unit/unit.h"

#define PAGE "-priority background -fallback on"

static void add_screen(int peer, const char *text, const char *options)
{
	world_send(world, peer,
		   "hello\nscreen_add s\nwidget_add s w string\nwidget_set s w 1 1 %s\nscreen_set "
		   "s %s",
		   text, options);
}

/* Returns the first cell of the panel for each second. The menu's title gives '#'. */
static const char *watch(int seconds)
{
	static char letters[256];

	for (int i = 0; i < seconds; i++) {
		world_run(world, 500 * MS);
		letters[i] = (char)(*world_rows(world) & 0x80 ? '#' : *world_rows(world));
		world_run(world, 500 * MS);
	}
	letters[seconds] = '\0';
	return letters;
}

#define ASSERT_TURNS(letters) ck_assert_str_eq(watch((int)strlen(letters)), letters)

static void begin_with_page(const char *server)
{
	begin(server, "Size=16x2");
	add_screen(1, "S", PAGE);
	ASSERT_TURNS("S");
}

static bool is_on_hold(void)
{
	return strstr(world_send(world, 0, "status"), "\"hold\":true");
}

/* Each row has the keys in [server], commands, the seconds after them, and then more of both. */
static const char *const stories[][8] = {
	/* Rule 1 */
	{ "", "show -id a -severity warning a", "aa", "show -id b -severity warning b", "bbaabb" },
	{ "", "show -id a -severity critical a", "a", "show -id b -severity error b", "abbaa" },
	{ "[menu]\nMenuTimeout=3", "press Escape\nshow -severity critical a", "##", "press Down",
	  "###aa" },
	{ "[menu]\nMenuTimeout=0", "press Escape\nshow -severity critical a", "#####",
	  "press Escape", "a" },
	{ "", "show -id i -priority input i", "i", "show -severity warning a", "aaiiaa" },
	{ "", "show -severity warning a", "a", "show -id i -priority input i", "iiaaii" },
	{ "AutoRotate=no", "show -id a -severity error a\nshow -id b -severity error b", "bbaabb" },
	{ "AckKey=F1", "show -id a -severity error a\nshow -id b -severity error b\npress Enter",
	  "bbbbb", "show -id c -severity warning c", "bbaacc" },
	{ "AckKey=F1",
	  "show -id a -severity critical a\nshow -id b -severity error b\npress Right\npress Enter",
	  "bbbbb", "show -id c -severity error c", "ccaa" },
	/* Rule 2 */
	{ "",
	  "show -id a -severity warning a\nshow -id b -severity error b\nshow -id c -severity "
	  "warning c\nshow -id x -severity critical x",
	  "xxbbxxccxxaaxxbb" },
	{ "",
	  "show -id w -severity warning w\nshow -id a -severity error a\nshow -id b -severity "
	  "error b\nshow -id c -severity error c",
	  "ccbbaawwccbbaaww" },
	{ "WaitTime=6", "show -id a -severity warning a\nshow -id x -severity critical x",
	  "xxxxxxa", "show -id b -severity warning b", "bbbbbxxxxxxbbbbbbx" },
	{ "WaitTime=6", "show -id a -severity warning a\nshow -id x -severity critical x",
	  "xxxxxxaaaaa", "show -id b -severity warning b", "b", "show -id c -severity warning c",
	  "xxxxxxc" },
	{ "WaitTime=60", "show -id a -priority alert a\nshow -id b -priority alert b",
	  "bbbbbbbbbbbbbbba" },
	{ "WaitTime=20", "show -id a a\nshow -id b b", "bbbbbbbbbbbbbbbbbbbba" },
	{ "",
	  ("show -id a -priority alert a\nshow -id b -priority alert b\n"
	   "show -id c -priority alert c\npress Left"),
	  "b", "press Left\npress Left", "c" },
	/* Rule 3 */
	{ "", "show -id f -priority foreground f\nshow -severity info a", "fff",
	  "show -severity info -priority alert a", "aaa" },
	{ "", "show -id f -priority foreground f\nshow -severity critical -priority info a",
	  "fff" },
	/* Rule 4 */
	{ "FallbackAfter=3", "show a", "aaaSSaaSS", "show a", "aaS", "show b", "bbbSS" },
	{ "FallbackAfter=3", "show -id a a\nshow -id b b", "bbaabbS", "show -id b c", "ccaa" },
	{ "FallbackAfter=3", "show -priority background a", "aaaSSaa" },
	{ "FallbackAfter=3", "show -id a a\nshow -id b -priority background b", "aaaSSaaSS" },
	{ "FallbackAfter=3", "show -priority foreground a", "aaaaaaa" },
	{ "FallbackAfter=3", "show -graph 1 a", "aa", "show -graph 1 a", "aaaS" },
	{ "FallbackAfter=3", "show -bar 1 a", "aa", "show -bar 2 a", "aa", "show -ttl 99 -bar 2 a",
	  "aS" },
	{ "FallbackAfter=3", "show -bar 1 a", "aa", "show -bar 1 -max 9 a", "aa",
	  "show -bar 1 -max 9 -min -1 a", "aaaS" },
	{ "FallbackAfter=3", "show -row 1 a\nshow -row 2 x", "aa", "show a", "aa", "show -size 2 a",
	  "aaaS" },
	{ "FallbackAfter=3", "show a\nshow -row 2 x", "aa", "show a", "aaaS" },
	{ "FallbackAfter=3", "show a", "aa", "show -id h -priority hidden h", "aS" },
	{ "FallbackAfter=0", "show a", "aaS", "show b", "Sbb" },
	{ "FallbackAfter=never", "show a", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
	  "show -severity error a\nack", "aaaaa" },
	{ "", "show a", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaSSaa" },
	{ "", "show m\nshow -id a -severity error a", "aa", "press Enter", "SSmmaaS",
	  "show -id a -severity error b", "Smm" },
	{ "", "show -id a -severity error a\nshow -id b -severity error b", "b", "ack", "aaa",
	  "ack", "SS" },
	{ "", "show -id a -severity error a", "a", "ack\nshow m", "mmaamm" },
	{ "FallbackAfter=1", "show m\npress Enter", "mmmmm", "press Enter", "SSmm" },
	{ "FallbackAfter=1", "show m", "mmS", "press Right", "m", "press Left", "S" },
};

START_TEST(the_panel_goes_by_the_rules)
{
	char server[128];

	snprintf(server, sizeof(server), "%s\n[server]\nWaitTime=2", stories[_i][0]);
	begin_with_page(server);
	for (int step = 1; step + 1 < COUNT(stories[_i]) && stories[_i][step]; step += 2) {
		RUN("%s", stories[_i][step]);
		ASSERT_TURNS(stories[_i][step + 1]);
	}
}
END_TEST

START_TEST(only_a_new_alert_ends_hold_and_status_says_so)
{
	begin_with_page("");
	RUN("show -id a -severity error a\npress Enter\npress Enter");
	ck_assert(is_on_hold());
	RUN("show -id a -severity error again\nshow -id m -severity info mild");
	ASSERT_TURNS("mm");
	ck_assert(is_on_hold());
	RUN("press Escape\nshow -id a -severity critical worse");
	world_run(world, SECOND);
	ck_assert(!is_on_hold());
	RUN("press Escape");
	ASSERT_TURNS("w");
}
END_TEST

START_TEST(a_clients_screen_keeps_the_status_page_out)
{
	begin_with_page("WaitTime=2\nFallbackAfter=1");
	add_screen(2, "c", _i ? "-priority background" : "-priority info");
	ASSERT_TURNS("c");
	RUN("show m");
	ASSERT_TURNS(_i ? "mmmmmm" : "mmccmm");
	world_reconnect(world, 2);
	ASSERT_TURNS("SSmm");
}
END_TEST

START_TEST(status_pages_take_turns_for_their_durations)
{
	begin_with_page("WaitTime=2");
	add_screen(2, "T", PAGE " -duration 24");
	ASSERT_TURNS("STTTSSTTT");
}
END_TEST

START_TEST(of_clients_alerts_only_the_first_has_turns_among_messages)
{
	begin("WaitTime=2", "Size=16x2");
	add_screen(1, "c", "-priority alert");
	add_screen(2, "d", "-priority alert");
	ASSERT_TURNS("ccccc");
	RUN("show -severity warning a");
	ASSERT_TURNS("aaccaacc");
	RUN("hide");
	ASSERT_TURNS("ccccc");
}
END_TEST

START_TEST(an_input_screen_covers_alerts_only_while_its_keys_are_pressed)
{
	begin("WaitTime=2\n[menu]\nMenuTimeout=5", "Size=16x2");
	add_screen(1, "i", "-priority input");
	world_send(world, 1, "client_add_key K");
	ASSERT_TURNS("i");
	RUN("press K\nshow -severity critical a");
	ASSERT_TURNS("iiiiiaaiiaa");
}
END_TEST

START_TEST(a_menu_that_a_client_opens_closes_too_and_covers_no_alert)
{
	begin("WaitTime=2\n[menu]\nMenuTimeout=9", "Size=16x2");
	world_run(world, 20 * SECOND);
	RUN("hello\nclient_set -name c\nmenu_add_item {} m menu M\nmenu_add_item m i action "
	    "I\nmenu_goto m");
	ASSERT_TURNS("#");
	RUN("show -severity critical a");
	ASSERT_TURNS("aa##a");
	RUN("press Enter");
	ASSERT_CONTAINS(world_send(world, 1, "status"), "\"acknowledged\":true");
	ASSERT_TURNS("#########a");
	ASSERT_CONTAINS(world_send(world, 0, "noop"), "menuevent leave m");
}
END_TEST

START_TEST(the_keys_refuse_other_words_and_name_theirs)
{
	static const char text[] = "[server]\nDriver=text\nFallbackAfter=sometimes\n";
	struct failure failure;

	ck_assert_ptr_null(world_config(text, strlen(text), &failure));
	ASSERT_CONTAINS(failure.text, "or give never");
}
END_TEST

START_TEST(a_scroller_on_a_fallback_screen_starts_with_its_turn)
{
	begin("", "Size=4x1");
	world_run(world, _i * 375 * MS);
	RUN("hello\nscreen_add s\nscreen_set s " PAGE
	    "\nwidget_add s w scroller\nwidget_set s w 1 1 4 1 h 3 abcdefgh");
	ASSERT_SHOWS("abcd|");
}
END_TEST

void add_turn_tests(TCase *tests)
{
	tcase_add_loop_test(tests, the_panel_goes_by_the_rules, 0, COUNT(stories));
	tcase_add_test(tests, only_a_new_alert_ends_hold_and_status_says_so);
	tcase_add_loop_test(tests, a_clients_screen_keeps_the_status_page_out, 0, 2);
	tcase_add_test(tests, status_pages_take_turns_for_their_durations);
	tcase_add_test(tests, of_clients_alerts_only_the_first_has_turns_among_messages);
	tcase_add_test(tests, an_input_screen_covers_alerts_only_while_its_keys_are_pressed);
	tcase_add_test(tests, a_menu_that_a_client_opens_closes_too_and_covers_no_alert);
	tcase_add_test(tests, the_keys_refuse_other_words_and_name_theirs);
	tcase_add_loop_test(tests, a_scroller_on_a_fallback_screen_starts_with_its_turn, 0, 3);
}
