/* The show and hide commands. */
#include "scene/messages/message.h"
#include "tests/unit/unit.h"

/* Each row has commands, and what a 10x2 panel shows after them. */
static const char *const show_cases[][2] = {
	{ "show it's \"x\" {\\n", "it's \"x\"  |{\\n       |" },
	{ "show -5 C", "-5 C      |          |" },
	{ "show --  -id x", " -id x    |          |" },
	{ "show one two three\nshow -row 1 new", "new       |three     |" },
	{ "show one two three\nhide -row 1", "          |three     |" },
	{ "show -row 2.0 row\nshow whole", "whole     |          |" },
	{ "show -row 2 -bar 50 CPU", "          |CPU ███   |" },
	{ "show -bar 100 Backing up", "Backing up|██████████|" },
	{ "show -row 1 -graph 0 L\nshow -row 1 -graph 7 L\nshow -row 1 -graph 3 L",
	  "L      ▁█▄|          |" },
	{ "show -id a A\nshow -id b -priority alert B", "B         |         !|" },
	{ "show -id a A\nshow -id b -priority alert B\nhide -id b", "A         |          |" },
	{ "show --row 2 --ttl=9 x", "          |x         |" },
	{ "show --verbose x", "--verbose |x         |" },
	{ "show -id a A\nshow -id b B\nhide --all\nshow -row 2 -priority background x",
	  "          |x         |" },
	{ "show -id a A\nshow -id b -priority ALERT B", "B         |         !|" },
	{ "show -row 1 -bar 104.2\nshow -row 2 -bar -3%", "██████████|          |" },
	{ "show -row 1 -bar 30°C -min 20 -max 70", "██        |          |" },
	{ "show -row 1 -bar 205G -max 2T\nshow -row 2 -bar 1G -min 512M -max 1.5Gi",
	  "█         |█████     |" },
	{ "show -row 1 -bar 2G -max 4\nshow -row 2 -bar 2 -max 4G", "█████     |█████     |" },
	{ "show -row 1 -max 2GHz -bar 800MHz\nshow -row 2 -bar 1e100P -max 1K",
	  "████      |██████████|" },
	{ "show -graph 0 L\nshow -graph 3G -max 7G L\nshow -graph 7168M -max 7168M L",
	  "L      ▁▄█|          |" },
	{ "show -row 1 -bar 50 a\nshow -row 2 -bar 50 mem", "a   ███   |mem ███   |" },
	{ "show -bar 50 a\nshow -row 2 -bar 50 mem", "a   ███   |mem ███   |" },
	{ "show -graph 5 -min 0 -max 7 L\nshow -graph 9 -min 5 -max 7 L",
	  "L       ▁█|          |" },
	{ "show -graph 1008 p\nshow -graph 1013 p\nshow -graph 995 p", "p      ▆█▁|          |" },
	{ "show -row 1 a\t1\t2\nshow -row 2 bcd\t22\t3", "a   1  2  |bcd 22 3  |" },
	{ "show a\t1\nshow -row 2 🎉 ✅ db\t2", "a    1    |✅ db 2    |" },
	{ "show -image 5x8:f8f8f8f8f8f8f8f8", "    █     |          |" },
};

START_TEST(show_and_hide_give_the_expected_rows)
{
	begin("Heartbeat=on", "Size=10x2");
	RUN("%s", show_cases[_i][0]);
	ASSERT_SHOWS(show_cases[_i][1]);
}
END_TEST

static const char *const refusals[][2] = {
	{ "show", "Usage: show" },
	{ "show -row 3 x", "rows 1 to 2" },
	{ "show -row 0 x", "counting from 1" },
	{ "show -row 1.5 x", "counting from 1" },
	{ "show -ttl 0 x", "above 0" },
	{ "show -ttl", "needs a value" },
	{ "show -bar N/A x", "\"N/A\" is no number: give one such as 62, 45.5 or 62%\n" },
	{ "show -graph 1,234 x", "is ambiguous" },
	{ "show -graph 1e101 x", "too large" },
	{ "show -bar 1 -min 100 x", "min (100) must be less than max (100)" },
	{ "show -bar 1 -min 2G -max 900M x", "min (2048) must be less than max (900)" },
	{ "show -max 5 x", "needs bar or graph" },
	{ "hide -all -id main", "cannot go with" },
	{ "hide -all=no", "takes no value" },
	{ "hide -row 3", "rows 1 to 2" },
	{ "show -priority loud x", "alert" },
	{ "show -display rear x", "hd44780" },
	{ "show -verbose x", "put --" },
	{ "show -bar 1 -bar 1 x", "only one" },
	{ "show -graph 1 -graph 1 x", "only one" },
	{ "show -bar 1 -image 8x1:ff", "only one" },
	{ "show -image 8x1:ff -graph 1", "only one" },
	{ "show -image 8x2:ff", "WxH:HEX" },
	{ "show \xff\xfeX", "UTF-16" },
	{ "hide main", "Usage: hide" },
};

START_TEST(a_bad_show_changes_nothing)
{
	begin("", "Size=10x2");
	RUN("show kept");
	ASSERT_CONTAINS(world_send(world, 0, "%s", refusals[_i][0]), refusals[_i][1]);
	ASSERT_SHOWS("kept      |          |");
}
END_TEST

START_TEST(a_ttl_removes_only_what_its_command_set)
{
	begin("", "Size=4x2");
	RUN("show -id other -priority foreground O\nshow -row 1 -ttl 9 a\nshow -row 2 -ttl 0.5 "
	    "-priority alert b");
	ASSERT_SHOWS("a   |b  !|");
	world_run(world, 300 * MS);
	ASSERT_SHOWS("O   |    |");
	RUN("hide -id other");
	ASSERT_SHOWS("a   |    |");
	world_run(world, 9 * SECOND);
	ASSERT_CONTAINS(world_send(world, 0, "status"), "\"messages\":[]");
}
END_TEST

START_TEST(the_body_returns_when_a_row_over_it_expires)
{
	begin("", "Size=4x2");
	RUN("show one two\nshow -row 2 -ttl 1 x");
	ASSERT_SHOWS("one |x   |");
	world_run(world, SECOND);
	ASSERT_SHOWS("one |two |");
}
END_TEST

START_TEST(a_message_is_laid_out_only_when_it_shows)
{
	begin("", "Size=4x1");
	RUN("show -id top -priority alert top\nshow low");
	ASSERT_SHOWS("top!|");
	ck_assert_int_eq(
		message_find(&world->hub->scenes[0]->messages, "main")->screen->widgets.count, 0);
	RUN("hide -id top");
	ASSERT_SHOWS("low |");
}
END_TEST

START_TEST(long_text_is_shown_to_its_end_before_the_next_message)
{
	char seen[1024] = "";

	begin("WaitTime=2", "Size=4x1");
	RUN("show -id a -priority alert one two tri\nshow -id b -priority alert -row 1 abcdef");
	for (nanos end = world->now + 10 * SECOND; world_step(world, end);)
		if (!strstr(seen, world_rows(world)))
			string_append(seen, sizeof(seen), "%s", world_rows(world));
	ck_assert_str_eq(seen, "abcd|bcde|cdef|one!|two!|tri!|");
}
END_TEST

START_TEST(a_slow_watcher_gets_only_the_latest_frame)
{
	struct session *watcher;

	begin("", "Size=4x1");
	watcher = &world->peers[1].session;
	ASSERT_CONTAINS(world_send(world, 1, "watch"), "\"rows\":[\"    \"]");
	watcher->congested = true;
	RUN("show old");
	ASSERT_SHOWS("old |");
	RUN("show new");
	ASSERT_SHOWS("new |");
	watcher->congested = false;
	session_send_skipped_frame(watcher);
	const char *received = world_send(world, 1, "%s", "");

	ASSERT_CONTAINS(received, "new");
	ck_assert_ptr_eq(strchr(received, '\n'), strrchr(received, '\n'));
}
END_TEST

START_TEST(a_graph_keeps_its_prefix_over_a_restart)
{
	begin("", "Size=5x1");
	RUN("show -graph 3072M L\nshow -graph 0 L");
	restart("", "Size=5x1");
	RUN("show -graph 7G L");
	ASSERT_SHOWS("L ▄▁█|");
}
END_TEST

void add_message_tests(TCase *tests)
{
	tcase_add_test(tests, a_graph_keeps_its_prefix_over_a_restart);
	tcase_add_loop_test(tests, show_and_hide_give_the_expected_rows, 0, COUNT(show_cases));
	tcase_add_loop_test(tests, a_bad_show_changes_nothing, 0, COUNT(refusals));
	tcase_add_test(tests, a_ttl_removes_only_what_its_command_set);
	tcase_add_test(tests, the_body_returns_when_a_row_over_it_expires);
	tcase_add_test(tests, a_message_is_laid_out_only_when_it_shows);
	tcase_add_test(tests, long_text_is_shown_to_its_end_before_the_next_message);
	tcase_add_test(tests, a_slow_watcher_gets_only_the_latest_frame);
}
