/* Messages and widgets on graphic displays, dot for dot. */
#include "tests/unit/pictures.h"

#define OLED "Controller=ssd1306"
#define SHORT_OLED OLED "\nSize=128x32"
#define TWO_COLOUR OLED "\nTwoColor=yes"
#define SCREEN "hello\nscreen_add s\nscreen_set s -heartbeat off\n"

static const char *const scenes[][3] = {
	{ "large-text-and-bar", SHORT_OLED, "show -size 4 -bar 30 Disk" },
	{ "large-row-and-bar", SHORT_OLED,
	  "show -row 1 -size 2 -bar 60 CPU\nshow -row 3 -bar 25 Mem\nshow -row 4 small" },
	{ "bar-and-graph", OLED,
	  "show -graph 10 Tank\nshow -graph 90 Tank\nshow -graph 90 Tank\nshow -size 2 -bar 40 "
	  "-graph 40 Tank" },
	{ "two-alerts", SHORT_OLED,
	  "show -id a -priority alert Fan\nshow -id b -priority alert DiskFull\vnas: 97% of "
	  "/srv" },
	{ "two-colour-alert", TWO_COLOUR, "show -priority alert DiskFull\vnas: 97% of /srv" },
	{ "widgets", SHORT_OLED,
	  SCREEN
	  "widget_add s t bigtext\nwidget_set s t 1 1 2 42%\nwidget_add s b bar\nwidget_set s b 1 "
	  "3 6 2 420\n"
	  "widget_add s p plot\nwidget_set s p 8 1 3 4 0,250,500,-,1000,1000,750\nwidget_add s g "
	  "graph\nwidget_set s g 12 1 3 4 250,500,1000" },
	{ "big-digits", SHORT_OLED,
	  SCREEN "widget_add s a num\nwidget_set s a 1 2\n"
		 "widget_add s b num\nwidget_set s b 4 0\n"
		 "widget_add s c num\nwidget_set s c 7 10\n"
		 "widget_add s d num\nwidget_set s d 8 4\n"
		 "widget_add s e num\nwidget_set s e 11 8" },
};

START_TEST(each_scene_looks_as_it_should)
{
	begin("", scenes[_i][1]);
	RUN("%s", scenes[_i][2]);
	world_run(world, 300 * MS);
	assert_picture(scenes[_i][0]);
}
END_TEST

START_TEST(a_bar_and_a_graph_outlast_a_restart_together)
{
	begin("", scenes[2][1]);
	RUN("%s", scenes[2][2]);
	restart("", scenes[2][1]);
	world_run(world, 300 * MS);
	assert_picture(scenes[2][0]);
}
END_TEST

START_TEST(a_smaller_mirror_pages_through_the_whole_message)
{
	begin("Driver=small",
	      "Size=20x4\n[small]\nConnectionType=sim\nController=hd44780\nSize=8x1");
	RUN("show first second");
	ASSERT_SHOWS("first second        |                    |                    |              "
		     "      |");
	ck_assert_int_eq(world->hub->displays[1]->cells.shown.cells[0].code, 'f');
	while (world->hub->displays[1]->cells.shown.cells[0].code != 's')
		world_run(world, 100 * MS);
}
END_TEST

START_TEST(a_mirror_of_another_kind_has_its_own_layout)
{
	static char alone[PICTURE_SIZE];

	begin("", SHORT_OLED);
	RUN("show -size 4 -bar 30 Disk");
	world_run(world, 300 * MS);
	memcpy(alone, picture_of(world->hub->displays[0]), sizeof(alone));
	begin("Driver=oled", "Size=16x2\n[oled]\nConnectionType=sim\n" SHORT_OLED);
	RUN("show -size 4 -bar 30 Disk");
	ASSERT_SHOWS("Disk ███▍       |                |");
	ck_assert_str_eq(picture_of(world->hub->displays[1]), alone);
}
END_TEST

/* In this font, a letter that the gap cuts has dots on both sides of it in one column. */
START_TEST(the_gap_of_two_colour_glass_cuts_no_letter)
{
	static const char *const lines[] = { "Backup done",
					     "Hi",
					     "-size 3 HH HH HH",
					     "-size 4 HH",
					     "-bar 5 HHH",
					     "-graph 5 HHH",
					     "-priority alert HH HH",
					     "HHH\vHHH\vHHH\vHHH",
					     "-size 2 HHH\vHHH\vHHH\vHHH\vHHH",
					     "-row 2 -size 2 HH" };
	int lit = 0;

	begin("", TWO_COLOUR);
	RUN("show %s", lines[_i]);
	world_run(world, 300 * MS);
	for (int x = 0; x < 126; x++) {
		ck_assert(!is_lit(world->hub->displays[0], x, 15) ||
			  !is_lit(world->hub->displays[0], x, 16));
		for (int y = 0; y < 64; y++)
			lit += is_lit(world->hub->displays[0], x, y);
	}
	ck_assert_int_gt(lit, 20);
}
END_TEST

START_TEST(new_large_text_starts_on_its_first_page)
{
	begin("", SHORT_OLED);
	RUN("show -size 4 Alpha Bravo Delta");
	while (!strstr(world_rows(world), "Delta"))
		world_run(world, 100 * MS);
	RUN("show -size 4 Acorn Hotel India");
	world_run(world, 300 * MS);
	ASSERT_CONTAINS(world_rows(world), "Acorn");
}
END_TEST

START_TEST(a_rule_takes_one_row)
{
	char rule[53 * sizeof("─")] = "";

	for (int i = 0; i < 53; i++)
		string_append(rule, sizeof(rule), "─");
	begin("", "Size=8x4");
	RUN("show a\v%s\vb", rule);
	ASSERT_SHOWS("a       |────────|b       |        |");
}
END_TEST

START_TEST(bar_and_plot_widgets_use_cells_on_a_character_module)
{
	begin("", "Size=8x2");
	RUN(SCREEN "widget_add s b bar\nwidget_set s b 1 1 4 2 500\nwidget_add s p "
		   "plot\nwidget_set s p 6 1 3 2 0,1000,-,500");
	ASSERT_SHOWS("██   █ ▁|██   █ █|");
	ASSERT_CONTAINS(world_send(world, 0, "widget_set s p 1 1 3 2 5,x"),
			"whole numbers from 0 to 1000");
	ck_assert_str_eq(world_send(world, 0, "display_info"), "display graphic 0 gap_row 0\n");
	begin("", _i ? TWO_COLOUR "\nRotate=180" : TWO_COLOUR);
	ASSERT_CONTAINS(world_send(world, 0, "hello\ndisplay_info"),
			_i ? "graphic 1 gap_row 6\n" : "graphic 1 gap_row 2\n");
	ASSERT_CONTAINS(world_send(world, 0, "snapshot"), _i ? "\"gap_row\":6," : "\"gap_row\":2,");
}
END_TEST

START_TEST(a_screen_may_take_text_as_messages_do)
{
	char as_message[64];

	begin("", "Size=8x1");
	RUN("show 👨‍👩‍👧 up");
	world_run(world, 300 * MS);
	snprintf(as_message, sizeof(as_message), "%.60s", world_rows(world));
	RUN("hide\n" SCREEN "screen_set s -text %s\nwidget_add s w string\nwidget_set s w 1 1 "
	    "{👨‍👩‍👧 up}",
	    _i ? "message" : "widget");
	world_run(world, SECOND);
	ck_assert_int_eq(!strcmp(world_rows(world), as_message), _i);
	ASSERT_CONTAINS(world_send(world, 0, "screen_set s -text raw"), "widget or message");
}
END_TEST

/* Each row has a graph's range, and the labels at its top and at its bottom. */
static const char *const ranges[][3] = {
	{ "-max 100", "100", "0" },
	{ "-min 999.6 -max 1013", "1013", "999.6" },
	{ "-min 20.001 -max 20.004", "20.004", "20.001" },
	{ "-min -12500 -max 2500000", "2.5M", "-12.5k" },
	{ "-min 9999 -max 9999.6", "10k", "9999" },
	{ "-min 999600 -max 999999999", "1000M", "999.6k" },
	{ "-min 3e9 -max 5e15", "5000T", "3G" },
};

START_TEST(a_graphs_range_is_written_briefly)
{
	begin("", OLED);
	RUN("show %s -graph 5 Tank", ranges[_i][0]);
	world_run(world, 300 * MS);
	char top[16], bottom[16];

	ck_assert_int_eq(sscanf(world_rows(world), "Tank | | %15[^ |] | | | | | %*[^-0-9]%15[^ |]",
				top, bottom),
			 2);
	ck_assert_str_eq(top, ranges[_i][1]);
	ck_assert_str_eq(bottom, ranges[_i][2]);
}
END_TEST

void add_picture_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_graphs_range_is_written_briefly, 0, COUNT(ranges));
	tcase_add_loop_test(tests, each_scene_looks_as_it_should, 0, COUNT(scenes));
	tcase_add_test(tests, a_bar_and_a_graph_outlast_a_restart_together);
	tcase_add_test(tests, a_smaller_mirror_pages_through_the_whole_message);
	tcase_add_test(tests, a_mirror_of_another_kind_has_its_own_layout);
	tcase_add_loop_test(tests, the_gap_of_two_colour_glass_cuts_no_letter, 0, 10);
	tcase_add_test(tests, new_large_text_starts_on_its_first_page);
	tcase_add_test(tests, a_rule_takes_one_row);
	tcase_add_loop_test(tests, bar_and_plot_widgets_use_cells_on_a_character_module, 0, 2);
	tcase_add_loop_test(tests, a_screen_may_take_text_as_messages_do, 0, 2);
}
