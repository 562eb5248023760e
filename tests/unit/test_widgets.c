/* What each type of widget draws, and how it animates. */
#include "tests/unit/unit.h"

/* Each row has a widget type, the arguments of widget_set, and what a 10x2 panel shows. */
static const char *const static_cases[][3] = {
	{ "string", "3 2 {añb}", "          |  añb     |" },
	{ "string", "30 1 abc", "         a|          |" },
	{ "string", "0 0 parked", "          |          |" },
	{ "title", "Hi", "██ Hi ████|          |" },
	{ "hbar", "4 1 13", "   ██▋    |          |" },
	{ "hbar", "9 2 99999999", "          |        ██|" },
	{ "vbar", "2 2 11", " ▃        | █        |" },
	{ "pbar", "1 1 10 500", "[████    ]|          |" },
	{ "pbar", "1 1 10 1000 A %", "A████████%|          |" },
	{ "pbar", "1 1 3 1000 long", "███       |          |" },
	{ "icon", "2 1 arrow_left", " ←        |          |" },
	{ "icon", "9 2 STOP", "          |        []|" },
	{ "scroller", "2 1 6 1 h 1 fits", " fits     |          |" },
	{ "scroller", "1 1 4 2 v 1 äbcdéf", "äbcd      |éf        |" },
	{ "scroller", "1 1 4 1 m 0 abcdef", "  ab      |          |" },
	{ "scroller", "1 1 10 1 h -20 0123456789", "0123456789|          |" },
	{ "graph", "1 1 4 2 1000,0,250,750", "█  ▄      |█ ▄█      |" },
	{ "graph", "2 1 3 1 1000", "   █      |          |" },
	{ "graph", "1 1 2 1 1000,1000,500,125", "▄▁        |          |" },
	{ "num", "0 8", "          |          |" },
	{ "bitmap", "5 8 5 8 f8f8f8f8f8f8f8f8", "          | █        |" },
};

START_TEST(a_bar_that_starts_before_the_first_column_is_not_drawn)
{
	begin_with_screen("", "Size=4x2");
	RUN("widget_add s h hbar\nwidget_set s h 0 1 20\nwidget_add s v vbar\nwidget_set s v 0 2 "
	    "16");
	world_run(world, SECOND);
	ASSERT_SHOWS("    |    |");
}
END_TEST

START_TEST(widgets_draw_as_documented)
{
	begin_with_screen("", "Size=10x2");
	RUN("widget_add s w %s", static_cases[_i][0]);
	ASSERT_SHOWS("          |          |");
	RUN("widget_set s w %s", static_cases[_i][1]);
	ASSERT_SHOWS(static_cases[_i][2]);
}
END_TEST

/*
 * Each row has a widget's type and set-up commands, and what the first three cells show during one
 * full cycle of its animation.
 */
static const char *const animation_cases[][2] = {
	{ "scroller\nwidget_set s w 1 1 3 1 h 1 abcde", "abc bcd cde bcd " },
	{ "scroller\nwidget_set s w 1 1 3 1 m 2 abcd", " ab abc bcd cd  d a " },
	{ "scroller\nwidget_set s w 1 1 3 1 v 3 abcdefghi", "abc def ghi def " },
	{ "scroller\nwidget_set s w 1 1 3 1 m -2 abcdefg", " ab bcd def fg  " },
	{ "frame\nwidget_set s w 1 1 3 1 3 3 v 2\nwidget_add s a string -in w\nwidget_set s a 1 1 "
	  "one\n"
	  "widget_add s b string -in w\nwidget_set s b 1 2 two",
	  "one two     " },
};

START_TEST(animations_pass_through_every_position)
{
	char seen[1024] = "", last[4] = "", twice[128];

	begin_with_screen("", "Size=10x2");
	RUN("widget_add s w %s", animation_cases[_i][0]);
	for (nanos end = world->now + 8 * SECOND; world_step(world, end);) {
		if (strncmp(world_rows(world), last, 3) != 0)
			string_append(seen, sizeof(seen), "%s ",
				      (char *)memcpy(last, world_rows(world), 3));
	}
	snprintf(twice, sizeof(twice), "%s%s", animation_cases[_i][1], animation_cases[_i][1]);
	ASSERT_CONTAINS(seen, twice);
}
END_TEST

START_TEST(later_widgets_cover_earlier_ones_and_a_duplicate_id_means_the_oldest)
{
	begin_with_screen("", "Size=8x1");
	RUN("widget_add s a string\nwidget_add s b string\nwidget_add s a hbar\n"
	    "widget_set s a 1 1 aaaaaa\nwidget_set s b 2 1 {b b}");
	ASSERT_SHOWS("ab baa  |");
	RUN("widget_del s a\nwidget_set s a 7 1 10");
	ASSERT_SHOWS(" b b  ██|");
}
END_TEST

START_TEST(frames_nest_and_deleting_one_deletes_its_children)
{
	begin_with_screen("", "Size=10x2");
	RUN("widget_add s f frame\nwidget_set s f 3 1 10 2 8 2 v 0\nwidget_add s g frame -in f\n"
	    "widget_set s g 2 2 8 2 7 1 v 0\nwidget_add s a string -in g\nwidget_set s a 1 1 in\n"
	    "widget_add s b string -in f\nwidget_set s b 1 1 out");
	ASSERT_SHOWS("  out     |   in     |");
	RUN("widget_del s b");
	ASSERT_SHOWS("          |   in     |");
	RUN("widget_del s f");
	ASSERT_SHOWS("          |          |");
	ck_assert_str_eq(world_send(world, 0, "widget_set s a 1 1 x"), "huh? Unknown widget id\n");
}
END_TEST

START_TEST(redefining_a_glyph_redraws_its_icon)
{
	begin_with_screen("", "");
	RUN("glyph_set me 1 2 3 4 5 6 7 8\nwidget_add s i icon\nwidget_set s i 1 1 me");
	world_run(world, SECOND);
	ck_assert_uint_eq(world->hub->displays[0]->picture.tiles[0].picture, 0x0807060504030201);
	RUN("glyph_set me 0x1f 0 0 0 0 0 0 0");
	world_run(world, SECOND);
	ck_assert_uint_eq(world->hub->displays[0]->picture.tiles[0].picture, 0x1f);
	ASSERT_CONTAINS(world_send(world, 0, "glyph_set me 32 0 0 0 0 0 0 0"), "from 0 to 31");
}
END_TEST

START_TEST(big_digits_all_differ_and_need_few_glyphs)
{
	static const char *const sizes[] = { "Size=40x2", "Size=40x4", "Module=ASI-B-24012BS" };
	uint64_t shapes[11] = { 0 };

	begin_with_screen("", sizes[_i]);
	for (int digit = 0; digit <= 10; digit++)
		RUN("widget_add s n%d num\nwidget_set s n%d %d %d", digit, digit, 1 + 3 * digit,
		    digit);
	world_run(world, SECOND);
	const struct display *display = world->hub->displays[0];

	ck_assert_int_le(display->fit.history[0].count, 5);
	for (int cell = 0; cell < 40 * display->cells.shown.rows; cell++)
		if (cell % 40 < 33)
			shapes[cell % 40 / 3] = shapes[cell % 40 / 3] * 1000003 +
						display->picture.tiles[cell].picture;
	for (int a = 0; a <= 10; a++)
		for (int b = 0; b < a; b++)
			ck_assert_msg(shapes[a] != shapes[b], "%d looks like %d", a, b);
}
END_TEST

START_TEST(charmap_none_passes_bytes_through)
{
	begin_with_screen("", "CharMap=none");
	RUN("widget_add s w string\nwidget_set s w 1 1 \xc3\xa4~\x01");
	world_run(world, SECOND);
	const struct tile *tiles = world->hub->displays[0]->picture.tiles;

	ck_assert(tiles[0].rom == 0xc3 && tiles[1].rom == 0xa4 && tiles[2].rom == '~' &&
		  tiles[3].rom == ' ');
}
END_TEST

void add_widget_tests(TCase *tests)
{
	tcase_add_test(tests, a_bar_that_starts_before_the_first_column_is_not_drawn);
	tcase_add_loop_test(tests, widgets_draw_as_documented, 0, COUNT(static_cases));
	tcase_add_loop_test(tests, animations_pass_through_every_position, 0,
			    COUNT(animation_cases));
	tcase_add_test(tests, later_widgets_cover_earlier_ones_and_a_duplicate_id_means_the_oldest);
	tcase_add_test(tests, frames_nest_and_deleting_one_deletes_its_children);
	tcase_add_test(tests, redefining_a_glyph_redraws_its_icon);
	tcase_add_loop_test(tests, big_digits_all_differ_and_need_few_glyphs, 0, 3);
	tcase_add_test(tests, charmap_none_passes_bytes_through);
}
