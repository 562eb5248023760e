/* Who gets the panel: each rule of docs/turns.md on its own. test_week.c has them together. */
#include "tests/unit/unit.h"

#define PAGE "-priority background -fallback on"
#define STORY_LENGTH 10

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

static void begin_with_page(const char *server, const char *display)
{
	begin(server, display);
	add_screen(1, "S", PAGE);
	ASSERT_TURNS("S");
}

static bool is_on_hold(void)
{
	return strstr(world_send(world, 0, "status"), "\"hold\":true");
}

/* Each row has the keys in [server], commands, the seconds after them, and then more of both. */
static const char *const stories[][STORY_LENGTH] = {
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
	{ "WaitTime=4", "show -id a -severity critical a\nshow -id b -severity error b", "aaaabbb",
	  "show -id b -severity critical B", "BBaaaaBBBB" },
	{ "WaitTime=4", "show -id a -severity critical a\nshow -id b -severity error b", "aaaab",
	  "show -id b -severity critical B", "BBBaaaaBBBB" },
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

/* Commands that start with "hello" come from a client, and with "own_pages" from a sysinfo. */
static void play(const char *const story[STORY_LENGTH], const char *display)
{
	char server[128];

	snprintf(server, sizeof(server), "%s\n[server]\nWaitTime=2", story[0]);
	begin_with_page(server, display);
	for (int step = 1; step + 1 < STORY_LENGTH && story[step]; step += 2) {
		int peer = !strncmp(story[step], "hello", 5)	   ? 2
			   : !strncmp(story[step], "own_pages", 9) ? 3
								   : 0;

		ck_assert_ptr_null(strstr(world_send(world, peer, "%s", story[step]), "huh?"));
		ASSERT_TURNS(story[step + 1]);
	}
}

START_TEST(the_panel_goes_by_the_rules)
{
	play(stories[_i], "Size=16x2");
}
END_TEST

/* Here each value has a sheet to itself, and so has a heading. */
#define ONE_VALUE "Size=10x1"
#define ABC "set A=1\nset -warn 5 -crit 8 -alert never B=1\nset -warn 5 -crit 8 -alert never C=1"
#define MARKED "set -warn 5 A=6"
#define CLIENT(priority) \
	"hello\nscreen_add s\nwidget_add s w string\nwidget_set s w 1 1 c\nscreen_set s " \
	"-priority " priority

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): the macros are joined to more commands */
static const char *const page_stories[][STORY_LENGTH] = {
	/* Rule 5 */
	{ "", ABC, "AABBCCSSAABBCCSS" },
	{ "", ABC "\nset -duration 3 A=1", "AAABBBCCCS", "set -duration none A=1", "SAABBCCSS" },
	{ "", "set A=1", "AAS", "set -page P X=1", "PPXXSSAAPPXXSS" },
	{ "", ABC, "AAB", "show -severity error a", "aaa", "hide", "SSAABBCC" },
	{ "", ABC, "AAB", "press Right", "SSAAB", "press Left", "SSAA" },
	{ "", ABC, "AAB", "press Enter", "BCCAABBCCA", "press Enter", "SSAA" },
	{ "AutoRotate=no", ABC, "AABBCCAABBCC", "press Right", "SSSSS" },
	{ "", "set A=1\nset -page P X=1", "PPX", "unset -page P", "SSAASS" },
	{ "", "set -page P X=1\nset A=1\nset -page Q Y=1", "QQYYSSP", "unset -page P", "AAQQ" },
	{ "", ABC, "AABBC", "unset C", "SSAABBSS", "unset", "SSSSS" },
	{ "", ABC "\nset -duration 3600 A=1", "A", "set -duration none A=1", "ABBCCSS" },
	{ "", ABC, "A", "set -duration 3 A=1", "AABBBCCCSS" },
	/* Rule 4 */
	{ "FallbackAfter=5", "set A=1", "A", "show m", "mmmmmSSAAmm" },
	{ "FallbackAfter=3", "set A=1\nshow m", "mmmSSA", "show n", "nnnS" },
	{ "FallbackAfter=0", "set A=1\nshow m", "mmSSA", "show n", "AnnSS" },
	{ "", "set A=1\nshow m\nshow -id a -severity error a", "aa", "ack", "SSAAmmaa" },
	/* Rule 8 */
	{ "", "show m", "m", ABC, "AABBCCmmmm", "set B=2", "mmm", "set D=1", "DDAABBCCmmm" },
	{ "", ABC, "AAB", "set D=1\nset E=1", "DDEEAABBCCSS" },
	{ "", "show m", "m", ABC, "AAB", "show n", "BCCnnn" },
	{ "", "show m", "m", ABC, "AAB", "show -id n n", "nnmmnnmm" },
	{ "", "show m", "m", ABC, "AAB", "show -id f -priority foreground f", "f", "hide -id f",
	  "mmmm" },
	{ "", "show m", "m", ABC, "AAB", "press Right", "mmmm" },
	{ "", "show m", "m", ABC, "AAB", "unset", "mmmm" },
	{ "", "show m", "m", ABC, "AAB", "set -priority hidden A=1", "mmmm" },
	{ "", "show m", "m", "own_pages nas\nset A=1", "mmmm", "hide", "SSAASS" },
	{ "", CLIENT("info"), "c", ABC, "AABBCCcccccc" },
	{ "", CLIENT("background"), "c", "set A=1", "AAcccc" },
	{ "", CLIENT("foreground"), "c", "set A=1", "cccc" },
	{ "", "show -priority foreground f", "f", "set A=1", "fff" },
	{ "", "show -severity warning a", "a", "set A=1", "aaa" },
	{ "", "show m\npress Enter", "m", "set A=1", "AAmmmm" },
	{ "", "press Enter", "S", "set A=1", "AAAAA" },
	{ "AutoRotate=no", "show m", "m", "set A=1", "AAmmmm" },
	{ "FallbackAfter=never", "show m", "m", "set A=1", "AAmmmmmm" },
	{ "FallbackAfter=0", "show m", "m", "set A=1", "AAmmSSAA" },
	{ "", ABC, "A", "show -severity error a\nset D=1", "aa", "hide", "SSAABBCCDD" },
	{ "", ABC "\nset -priority foreground A=1", "AAB", "set D=1", "DDAABB" },
	/* Rule 9 */
	{ "", ABC "\nset C=6", "CCAABBSSCC" },
	{ "", ABC "\nshow m", "mmm", "set C=6", "CCAABBmm" },
	{ "", ABC, "AABBCCS", "set C=5", "SAABBCCS", "set C=6", "SCCAABBSSCC" },
	{ "", ABC, "AABBCCS", "set B=6\nset C=9", "SCCAABBS", "set C=6", "SBBCCAAS" },
	{ "", ABC, "AABBCCS", "set B=6", "SBBCCAAS", "set B=1", "SAABBCCS" },
	{ "", ABC, "AABBCCS", "set B=6\nset D=1", "DDAABBCCSSBB" },
	{ "", ABC, "A", "set C=6", "CCAABSSCC" },
	{ "", ABC, "A", "show m\nset C=6", "mmCCA", "show n", "ABBnnCC", "set C=1", "nnnnn" },
	{ "", MARKED "\nset -page P X=1\nshow m", "mmAAmmAA" },
	{ "", MARKED "\nset -page P -warn 0 X=1\nshow m", "mmAAXXPPmm" },
	{ "", MARKED "\nshow -priority background m", "mmAAmmAA" },
	{ "FallbackAfter=never", MARKED "\nshow m", "mmAAmmAA" },
	{ "FallbackAfter=0", MARKED "\nshow m", "mmSSAAmm" },
	{ "AutoRotate=no", MARKED, "AAA", "show m", "mmmmm", "press Right", "AAA", "show n",
	  "nnn" },
	{ "", MARKED "\nshow m\npress Enter", "mmmmm", "press Enter", "AAmm" },
	{ "", MARKED "\nshow -priority foreground f", "ffffff" },
	{ "", MARKED "\nshow -severity warning a", "aaaaaa" },
	{ "", MARKED, "AAS", CLIENT("info"), "cccccc", "show m", "mmccmmcc" },
	{ "", MARKED, "AAS", CLIENT("background"), "cccccc", "show m", "mmmmmm" },
	/* Rule 10. The problem has two sheets, with the page's name and with the text. */
	{ "", "set -page P -crit 80 X=81", "PP8P", "ack", "SSXXPP", "set -page P X=77", "PP7SSXX" },
	/* Other priorities */
	{ "", "set -priority hidden -warn 5 A=6", "SSSS", "set -priority none A=6", "AASS" },
	{ "", ABC "\nset -priority info A=1", "AABBCCAA", "show m", "mmAAB", "show n", "BCCnn" },
	{ "", CLIENT("info"), "c", "set -priority info A=1", "AAccAA" },
	{ "", "set -priority info A=1", "AAA", "set -page P -warn 0 X=1", "XXPPAAAAA" },
	{ "", "set -priority foreground A=1", "AAA", "show m\nset -page P X=1", "AAAA" },
	{ "", "set -priority foreground A=1\nshow -priority foreground f", "ffAAff" },
	{ "", "set -priority alert A=1", "AAA", "show -severity warning a", "aaAAaa" },
	{ "", "set -priority alert A=1", "A", "set -page P -priority alert X=1", "PPXXAAPPXX" },
	{ "", "set -priority alert A=1\nset -page P -priority alert X=1", "P",
	  "show -severity warning a", "aaPPXXaaAAaa" },
	{ "", CLIENT("alert"), "c", "set -priority alert A=1", "AAccAA" },
	{ "", "set -priority input A=1", "AAA", "show -severity warning a", "aaAAaa" },
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

START_TEST(pages_go_by_the_rules)
{
	play(page_stories[_i], ONE_VALUE);
}
END_TEST

START_TEST(only_a_marked_page_has_turns_beside_a_message_that_keeps_changing)
{
	char seen[17] = "";

	begin("WaitTime=2\nFallbackAfter=3", ONE_VALUE);
	RUN(ABC "\nset B=%d", 5 + _i);
	watch(1);
	for (int second = 0; second < 16; second++) {
		RUN("show m%d", second);
		seen[second] = *watch(1);
	}
	ck_assert_str_eq(seen, _i ? "mmBBCCAAmmBBCCAA" : "mmmmmmmmmmmmmmmm");
}
END_TEST

START_TEST(a_new_mark_turns_to_its_sheet_once_in_a_round)
{
	begin("WaitTime=2", ONE_VALUE);
	RUN(ABC "\nset D=1");
	ASSERT_TURNS("A");
	RUN("set C=6");
	ASSERT_TURNS("CCDDAAB");
	world_run(world, _i ? SECOND : 900 * MS);
	RUN("set -warn 0 A=1");
	ASSERT_TURNS(_i ? "AABB" : "CCDD");
}
END_TEST

START_TEST(a_worse_mark_turns_to_its_sheet_within_that_round)
{
	begin("WaitTime=2", ONE_VALUE);
	RUN(ABC "\nset D=1");
	ASSERT_TURNS("A");
	RUN("set C=6");
	ASSERT_TURNS("C");
	RUN("set -warn 0 A=1\nset -crit 0 -alert never B=1");
	ASSERT_TURNS("BBC");
	RUN("set -crit 0 -alert never A=1");
	ASSERT_TURNS("CDD");
}
END_TEST

START_TEST(a_new_label_leaves_a_mark_on_show_that_has_only_just_come_up)
{
	begin("WaitTime=3", ONE_VALUE);
	RUN("set A=1");
	world_run(world, 100 * MS);
	RUN("set -warn 0 B=1");
	world_run(world, (_i ? 2100 : 1900) * MS);
	RUN("set C=1");
	ASSERT_TURNS(_i ? "CCCA" : "BBBC");
}
END_TEST

START_TEST(a_sheet_lasts_until_its_text_has_scrolled_by)
{
	begin_with_page("WaitTime=2", ONE_VALUE);
	RUN("set A=a text that is too long and ends in Z\nset B=1");
	world_run(world, 100 * MS);
	while (!strchr(world_rows(world), 'Z')) {
		ck_assert_int_eq(*world_rows(world), 'A');
		world_run(world, 100 * MS);
	}
	ASSERT_CONTAINS(watch(10), "BBSSA");
}
END_TEST

START_TEST(each_display_turns_its_own_sheets_and_the_turn_covers_the_most)
{
	static const char *const sizes[] = { "10x2", "10x1" };
	char display[96], seen[2][11] = { "", "" };

	snprintf(display, sizeof(display),
		 "Size=%s\n[other]\nConnectionType=sim\nController=hd44780\nSize=%s", sizes[_i],
		 sizes[!_i]);
	begin("WaitTime=2\nDriver=other", display);
	add_screen(1, "S", PAGE);
	RUN(ABC "\nset D=1");
	for (int second = 0; second < 10; second++) {
		world_run(world, 500 * MS);
		for (int i = 0; i < 2; i++)
			seen[i][second] = (char)world->hub->displays[i]->cells.shown.cells[0].code;
		world_run(world, 500 * MS);
	}
	ck_assert_str_eq(seen[_i], "AACCAACCSS");
	ck_assert_str_eq(seen[!_i], "AABBCCDDSS");
}
END_TEST

START_TEST(a_new_page_leaves_the_menu_alone)
{
	begin_with_page("WaitTime=2", "Size=16x2");
	RUN("show m\npress Escape");
	ASSERT_TURNS("#");
	RUN("set A=1");
	ASSERT_TURNS("###");
	RUN("press Escape");
	ASSERT_TURNS("mmmm");
	RUN("set B=1");
	ASSERT_TURNS("A");
	RUN("press Escape");
	ASSERT_TURNS("###");
}
END_TEST

START_TEST(a_page_on_show_goes_with_its_owner)
{
	begin("WaitTime=2", ONE_VALUE);
	world_send(world, 3, "own_pages nas\n" ABC);
	ASSERT_TURNS("AAB");
	world_reconnect(world, 3);
	ASSERT_TURNS("  ");
}
END_TEST

START_TEST(a_page_wakes_the_daemon_only_to_turn_its_sheets)
{
	begin("WaitTime=2", ONE_VALUE);
	RUN(_i == 0 ? "set A=1" : _i == 1 ? MARKED : ABC);
	world_run(world, 11 * SECOND);
	world->wakeups = 0;
	world_run(world, 600 * SECOND);
	ck_assert_int_eq(world->wakeups, _i == 2 ? 300 : 0);
}
END_TEST

START_TEST(a_change_to_what_is_on_show_takes_one_wake_up)
{
	const char *command = _i ? "show A" : "set A=";

	begin("", ONE_VALUE);
	RUN("%s1", command);
	world_run(world, 2 * SECOND);
	world->wakeups = 0;
	RUN("%s2", command);
	world_run(world, SECOND);
	ASSERT_CONTAINS(world_rows(world), "2");
	ck_assert_int_eq(world->wakeups, 1);
}
END_TEST

START_TEST(only_a_new_alert_ends_hold_and_status_says_so)
{
	begin_with_page("", "Size=16x2");
	RUN("show -id a -severity error a\npress Enter");
	world_run(world, SECOND);
	RUN("press Enter");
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
	begin_with_page("WaitTime=2\nFallbackAfter=1", "Size=16x2");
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
	begin_with_page("WaitTime=2", "Size=16x2");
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
	tcase_add_loop_test(tests, pages_go_by_the_rules, 0, COUNT(page_stories));
	tcase_add_loop_test(
		tests, only_a_marked_page_has_turns_beside_a_message_that_keeps_changing, 0, 2);
	tcase_add_loop_test(tests, a_new_mark_turns_to_its_sheet_once_in_a_round, 0, 2);
	tcase_add_loop_test(tests, a_new_label_leaves_a_mark_on_show_that_has_only_just_come_up, 0,
			    2);
	tcase_add_test(tests, a_worse_mark_turns_to_its_sheet_within_that_round);
	tcase_add_test(tests, a_sheet_lasts_until_its_text_has_scrolled_by);
	tcase_add_loop_test(tests, each_display_turns_its_own_sheets_and_the_turn_covers_the_most,
			    0, 2);
	tcase_add_test(tests, a_new_page_leaves_the_menu_alone);
	tcase_add_test(tests, a_page_on_show_goes_with_its_owner);
	tcase_add_loop_test(tests, a_page_wakes_the_daemon_only_to_turn_its_sheets, 0, 3);
	tcase_add_loop_test(tests, a_change_to_what_is_on_show_takes_one_wake_up, 0, 2);
	tcase_add_test(tests, only_a_new_alert_ends_hold_and_status_says_so);
	tcase_add_loop_test(tests, a_clients_screen_keeps_the_status_page_out, 0, 2);
	tcase_add_test(tests, status_pages_take_turns_for_their_durations);
	tcase_add_test(tests, of_clients_alerts_only_the_first_has_turns_among_messages);
	tcase_add_test(tests, an_input_screen_covers_alerts_only_while_its_keys_are_pressed);
	tcase_add_test(tests, a_menu_that_a_client_opens_closes_too_and_covers_no_alert);
	tcase_add_test(tests, the_keys_refuse_other_words_and_name_theirs);
	tcase_add_loop_test(tests, a_scroller_on_a_fallback_screen_starts_with_its_turn, 0, 3);
}
