/* Fitting a frame to an HD44780's character ROM and its eight glyph slots. */
#include "tests/unit/unit.h"

/*
 * Returns row y of the fitted picture. An ASCII character from the ROM appears as itself, any other
 * ROM character as '@', and a custom glyph as '*'.
 */
static const char *fitted_row(int y)
{
	static char row[MAX_COLUMNS + 1];
	const struct display *display = world->hub->displays[0];

	world_run(world, 210 * MS);
	memset(row, 0, sizeof(row));
	for (int x = 0; x < display->cells.shown.columns; x++) {
		int code = display->picture.tiles[y * display->cells.shown.columns + x].rom;

		if (code == TILE_DRAWN)
			row[x] = '*';
		else if (code > '}')
			row[x] = '@';
		else
			row[x] = (char)code;
	}
	return row;
}

static void put_text(const char *display, const char *text)
{
	begin_with_screen("Heartbeat=open", display);
	RUN("screen_set s -heartbeat off\nwidget_add s t string\nwidget_set s t 1 1 {%s}", text);
}

START_TEST(text_falls_back_from_rom_to_glyph_to_plain_letter_to_question_mark)
{
	put_text("Size=16x2", "ä“éèêëáàâíìỡ漢Ж");
	ck_assert_str_eq(fitted_row(0), "@\"*******iio?*  ");
}
END_TEST

START_TEST(bars_digits_and_icons_share_a_screen)
{
	put_text("Size=16x2", "éèê");
	RUN("widget_add s h hbar\nwidget_set s h 1 2 7\nwidget_add s v vbar\nwidget_set s v 4 2 3\n"
	    "widget_add s n num\nwidget_set s n 6 8\nwidget_add s i icon\nwidget_set s i 10 1 "
	    "ARROW_UP\n"
	    "screen_set s -heartbeat on");
	ck_assert_str_eq(fitted_row(1), "@* * **@        ");
	ck_assert(!strncmp(fitted_row(0), "**e  **@ *     ", 15));
	ck_assert(strchr("#-", fitted_row(0)[15]));
}
END_TEST

START_TEST(a_moving_bar_makes_no_accent_flicker)
{
	put_text("Size=16x2", "éèêëáàâíì");
	RUN("widget_add s h hbar\nwidget_set s h 1 2 1");
	for (int length = 1; length < 30; length++) {
		RUN("widget_set s h 1 2 %d", length);
		ck_assert_str_eq(fitted_row(0), "*******ii       ");
	}
	RUN("widget_del s h");
	ck_assert_str_eq(fitted_row(0), "********i       ");
}
END_TEST

START_TEST(a_bar_without_a_glyph_slot_uses_the_nearest_shape)
{
	put_text("Size=16x2", "");
	for (int x = 1; x <= 7; x++)
		RUN("glyph_set g%d %d 0 0 0 0 0 0 0\nwidget_add s i%d icon\nwidget_set s i%d %d 1 "
		    "g%d",
		    x, x, x, x, x, x);
	RUN("widget_add s g graph\nwidget_set s g 1 2 4 1 500,375,125,875");
	ck_assert_str_eq(fitted_row(1), "** @            ");
}
END_TEST

START_TEST(a_full_block_is_drawn_as_a_glyph_if_the_rom_lacks_it)
{
	put_text("Size=8x2\nCharMap=hd44780_euro\nLastline=no", "█é");
	ck_assert_str_eq(fitted_row(0), "*@      ");
	ck_assert_uint_eq(world->hub->displays[0]->picture.tiles[0].picture, 0x001f1f1f1f1f1f1f);
}
END_TEST

START_TEST(each_controller_has_eight_slots_of_its_own)
{
	put_text("Size=40x4", "éèêëáàâí");
	RUN("widget_add s u string\nwidget_set s u 1 4 БДЖЗИЙЛЦ");
	ASSERT_CONTAINS(fitted_row(0), "******** ");
	ASSERT_CONTAINS(fitted_row(3), "******** ");
}
END_TEST

/* Each row has the display's config, a message, and the start of the snapshot's `shown`. */
static const char *const substitutions[][3] = {
	{ "Size=24x1", "✅ web ❌ db ⚠️ nas ✔", "✓ web ✗ db ! nas ✓ " },
	{ "Size=24x1", "🔴🟢 5˚C ₹ ₽ ₿ ┌─┐ “漢”",
	  "✗✓ 5°C ₹ ₽ ₿ +-+ \\\"?\\\"" },
	{ "Size=24x1", "🚀 Go🎉 👨‍👩‍👧 🇩🇪 1️⃣ 👍🏽 é⠋ ™",
	  "Go 1 ✓ é TM " },
	{ "Size=8x1",
	  "\x80"
	  "5 it\x92s",
	  "€5 it's " },
	{ "Size=20x4", "Температура 21°C Влажность 45% Давление 750",
	  "TeMпepaTypa 21°C    \",\"BлaжHocTь 45%       \",\"ДaBлeHиe 750 " },
	{ "Size=20x1\nCharMap=A02", "Давление", "ДaBЛeHИe " },
	{ "Size=20x1", "τ=5 κατά", "τ=5 KαTά " },
	/* The first word takes all eight slots. */
	{ "Size=24x1", "бгджзипл Щука ЮЖ дл", "бгджзипл Shchuka YUZH дл" },
	{ "Size=16x1", "бгджзипл Щука дл", "бгджзипл Suka дл" },
	/* A word that does not fit leaves its slots to the next. */
	{ "Size=24x1", "бгджзиплф цчшщ", "bgdzhziplf цчшщ " },
};

START_TEST(shown_has_the_substitutes_for_what_a_panel_lacks)
{
	char expected[256];

	begin("", substitutions[_i][0]);
	RUN("show %s", substitutions[_i][1]);
	world_run(world, 210 * MS);
	snprintf(expected, sizeof(expected), "\"shown\":[\"%s", substitutions[_i][2]);
	ASSERT_CONTAINS(world_send(world, 0, "snapshot"), expected);
}
END_TEST

START_TEST(the_text_of_a_widget_keeps_its_positions)
{
	put_text("Size=24x1", "a\tb\rc\bd🎉e✅бгджзил Щи.");
	world_run(world, 210 * MS);
	ASSERT_CONTAINS(world_send(world, 0, "snapshot"),
			"\"shown\":[\"a b c d?e✓бгджзил Si.   \"");
}
END_TEST

void add_fit_tests(TCase *tests)
{
	tcase_add_loop_test(tests, shown_has_the_substitutes_for_what_a_panel_lacks, 0,
			    COUNT(substitutions));
	tcase_add_test(tests, the_text_of_a_widget_keeps_its_positions);
	tcase_add_test(tests, text_falls_back_from_rom_to_glyph_to_plain_letter_to_question_mark);
	tcase_add_test(tests, bars_digits_and_icons_share_a_screen);
	tcase_add_test(tests, a_moving_bar_makes_no_accent_flicker);
	tcase_add_test(tests, a_bar_without_a_glyph_slot_uses_the_nearest_shape);
	tcase_add_test(tests, a_full_block_is_drawn_as_a_glyph_if_the_rom_lacks_it);
	tcase_add_test(tests, each_controller_has_eight_slots_of_its_own);
}
