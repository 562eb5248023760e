/* Messages on graphic displays: large text, headings, tracks and plots. */
#include "render/font.h"
#include "render/large_glyph.h"
#include "tests/unit/unit.h"
#include "widgets/dot_widgets.h"

#define OLED "Controller=ssd1306"
#define T6963 "Module=ASI-B-24012BS"

static bool is_lit(const struct frame *frame, int x, int y)
{
	const struct cell *cell =
		&frame->cells[y / CELL_HEIGHT * frame->columns + x / frame->cell_width];

	return dots_row(frame_cell_dots(frame, cell), y % CELL_HEIGHT) >>
		       (frame->cell_width - 1 - x % frame->cell_width) &
	       1;
}

static const struct frame *shown(void)
{
	world_run(world, 300 * MS);
	return &world->hub->displays[0]->cells.shown;
}

/* The smallest rectangle round the dots that are lit from row `top` to row `bottom` of dots. */
static struct rectangle extent(const struct frame *frame, int top, int bottom)
{
	int left = 999, right = -1, first = 999, last = -1;

	for (int y = top; y <= min_int(bottom, frame->rows * CELL_HEIGHT - 1); y++) {
		for (int x = 0; x < frame->columns * frame->cell_width; x++) {
			if (is_lit(frame, x, y)) {
				left = min_int(left, x);
				right = max_int(right, x);
				first = min_int(first, y);
				last = y;
			}
		}
	}
	return (struct rectangle){ left, first, max_int(0, right - left + 1),
				   max_int(0, last - first + 1) };
}

/* With E and H, which fill their glyphs, n characters at scale s are (6n - 1)s dots wide. */
static const struct {
	const char *display, *line;
	int characters, scale;
} sizes[] = {
	{ T6963, "EH", 2, 4 },
	{ T6963 "\nFontWidth=8", "EHEHEHEHEH", 10, 4 },
	{ T6963, "EHEHEHEHEHE", 11, 3 }, /* a word never breaks */
	{ OLED, "EHEHEH EHEH", 6, 3 },
	{ OLED "\nSize=128x32", "EHEHEH EHEH", 6, 2 },
	{ OLED, "E\tH" LINE_BREAK "EHEHE\tEH", 8, 2 }, /* a table does not wrap */
	{ OLED, "EHE HEH" LINE_BREAK "HEH EHEHEHE", 11, 1 },
	{ OLED, "-size 2 EH", 2, 2 },
};

START_TEST(text_is_as_large_as_fits_and_centred)
{
	begin("", sizes[_i].display);
	RUN("show %s", sizes[_i].line);
	const struct frame *frame = shown();
	struct rectangle text = extent(frame, 0, 999);

	ck_assert_int_eq(text.width, (6L * sizes[_i].characters - 1) * sizes[_i].scale);
	ck_assert_int_le(abs(2 * text.x + text.width - frame->columns * frame->cell_width), 1);
	ck_assert_int_le(abs(2 * text.y + text.height - frame->rows * CELL_HEIGHT),
			 sizes[_i].scale);
	ck_assert(world_rows(world)[0] == 'E');
}
END_TEST

START_TEST(size_1_and_rows_and_character_mirrors_have_small_text)
{
	begin("Driver=curses", OLED);
	RUN("show EH");
	ck_assert_int_eq(extent(shown(), 0, 999).height, 28);
	ck_assert_int_eq(world->hub->displays[1]->picture.tiles[0].rom, 'E');
	RUN("show -size 1 EH");
	ck_assert_int_eq(extent(shown(), 0, 6).width, 11);
	RUN("show EH\nshow -row 8 -ttl 1 E");
	ck_assert_int_eq(extent(shown(), 0, 6).width, 11);
	world_run(world, SECOND);
	ck_assert_int_eq(extent(shown(), 0, 999).height, 28);
}
END_TEST

START_TEST(text_too_long_for_its_size_takes_pages)
{
	begin("", OLED "\nSize=128x32");
	RUN("show -size 4 EH EHEH");
	ck_assert_int_eq(extent(shown(), 0, 999).width, 44);
	world_run(world, 1500 * MS);
	ck_assert_int_eq(extent(shown(), 0, 999).width, 92);
}
END_TEST

static void draw_alone(struct frame *frame, uint32_t code, int scale)
{
	*frame = (struct frame){ .columns = 4, .rows = 4, .cell_width = 6, .graphic = true };
	frame_clear(frame);
	canvas_clear_cells(frame, (struct rectangle){ 1, 1, 4, 4 });
	large_glyph_draw(frame, 0, 0, code, scale, true);
}

/* Each dot of the font keeps its centre, and a diagonal step is joined by more than a corner. */
START_TEST(every_large_glyph_keeps_its_shape_and_joins_its_diagonals)
{
	const int scale = _i;
	struct frame small, large;

	for (uint32_t code = '!'; code <= 0xffff; code++) {
		if (!font_draw(code, 6, &(dots){ 0 }) || font_is_block_element(code))
			continue;
		draw_alone(&small, code, 1);
		draw_alone(&large, code, scale);
		for (int y = 0; y < CELL_HEIGHT; y++) {
			for (int x = 0; x < GLYPH_WIDTH; x++) {
				bool lit = is_lit(&small, x, y),
				     steps = lit && is_lit(&small, x + 1, y + 1);

				if ((scale > 2 || lit) && is_lit(&large, x * scale + scale / 2,
								 y * scale + scale / 2) != lit)
					ck_abort_msg("U+%04X differs at %d, %d", code, x, y);
				if (steps && !is_lit(&small, x + 1, y) &&
				    !is_lit(&small, x, y + 1) &&
				    !is_lit(&large, (x + 1) * scale, (y + 1) * scale - 1))
					ck_abort_msg("U+%04X has a step at %d, %d", code, x, y);
			}
		}
	}
}
END_TEST

START_TEST(an_alert_has_an_inverted_heading_until_it_is_acknowledged)
{
	static const char *const alerts[] = { "E" LINE_BREAK "H", "-size 1 E" LINE_BREAK "H",
					      "-row 1 E" };

	begin("", OLED);
	RUN("show -priority alert %s", alerts[_i]);
	ck_assert_int_eq(extent(shown(), 0, 0).width, 126);
	ck_assert_int_lt(extent(shown(), 40, 999).width, 30);
	RUN("ack");
	ck_assert_int_lt(extent(shown(), 0, 999).width, 30);
}
END_TEST

START_TEST(a_small_heading_is_lit_from_one_cell_after_its_text)
{
	static const char *const alerts[] = { "-row 1 EHE",
					      "EHE" LINE_BREAK "H\nshow -row 4 -priority alert E" };

	begin("", OLED);
	RUN("show -priority alert %s", alerts[_i]);
	const struct frame *frame = shown();

	for (int x = 3 * frame->cell_width; x < frame->columns * frame->cell_width; x++)
		ck_assert_msg(is_lit(frame, x, 3) == (x >= 4 * frame->cell_width), "dot %d", x);
}
END_TEST

START_TEST(a_bar_uses_a_cell_from_its_first_dot_there)
{
	for (int lit = 0; lit <= 50; lit++) {
		struct drawable *bar = bar_new((struct rectangle){ 1, 1, 10, 1 }, lit / 50.0);

		ck_assert_int_eq(bar_filled_cells(bar, 5), (lit + 4) / 5);
		drawable_unref(bar);
	}
}
END_TEST

START_TEST(a_bar_has_a_track_with_a_gap_above_and_below)
{
	begin("", T6963);
	RUN("show -row 2 -bar 25");
	const struct frame *frame = shown();
	struct rectangle track = extent(frame, 0, 999);

	ck_assert(track.y == 9 && track.height == 6 && track.width == 240);
	ck_assert(is_lit(frame, 59, 11) && !is_lit(frame, 60, 11) && is_lit(frame, 239, 11));
	ASSERT_CONTAINS(world_rows(world), "|██████████ ");
}
END_TEST

START_TEST(a_graph_has_a_column_of_dots_for_each_value_and_keeps_them_over_a_restart)
{
	begin("", T6963);
	for (int n = 0; n < 300; n++)
		RUN("show -row 1 -graph %d\nshow -row 3 -height 4 -max 2500 -graph %d", n % 2,
		    n % 2 * 2500);
	restart("", T6963);
	const struct frame *frame = shown();

	for (int x = 0; x < 240; x++)
		ck_assert(is_lit(frame, x, 7) && is_lit(frame, x, 1) == x % 2 &&
			  !is_lit(frame, x, 0));
	ck_assert(is_lit(frame, 213, 17) && !is_lit(frame, 212, 17) && is_lit(frame, 212, 47));
	ASSERT_CONTAINS(world_rows(world), "2500|");
	ASSERT_CONTAINS(world_rows(world), "0   |");
}
END_TEST

START_TEST(a_tall_graph_on_a_character_panel_is_made_of_cells)
{
	begin("", "Size=8x4");
	RUN("show one two three four five six");
	for (int value = 0; value <= 15; value += 5)
		RUN("show -row 2 -height 2 -graph %d L", value);
	ASSERT_SHOWS("one two |L     ▃█|    ▁▆██|five six|");
	ASSERT_CONTAINS(world_send(world, 0, "show -row 2 -height 4 -graph 1"), "at most 3");
	ASSERT_CONTAINS(world_send(world, 0, "show -height 2 x"), "needs graph");
	ASSERT_CONTAINS(world_send(world, 0, "show -size 5 x"), "1, 2, 3 or 4");
}
END_TEST

void add_graphics_tests(TCase *tests)
{
	tcase_add_loop_test(tests, text_is_as_large_as_fits_and_centred, 0, COUNT(sizes));
	tcase_add_test(tests, size_1_and_rows_and_character_mirrors_have_small_text);
	tcase_add_test(tests, text_too_long_for_its_size_takes_pages);
	tcase_add_loop_test(tests, every_large_glyph_keeps_its_shape_and_joins_its_diagonals, 2, 5);
	tcase_add_loop_test(tests, an_alert_has_an_inverted_heading_until_it_is_acknowledged, 0, 3);
	tcase_add_loop_test(tests, a_small_heading_is_lit_from_one_cell_after_its_text, 0, 2);
	tcase_add_test(tests, a_bar_uses_a_cell_from_its_first_dot_there);
	tcase_add_test(tests, a_bar_has_a_track_with_a_gap_above_and_below);
	tcase_add_test(tests,
		       a_graph_has_a_column_of_dots_for_each_value_and_keeps_them_over_a_restart);
	tcase_add_test(tests, a_tall_graph_on_a_character_panel_is_made_of_cells);
}
