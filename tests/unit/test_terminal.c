/*
 * The preview in a terminal. The output is played on a small model of a terminal, and read from
 * that.
 */
#include "preview/terminal.h"
#include "tests/unit/unit.h"

#include <utf8proc.h>

#define BEZEL 0x2b2f33
#define PAPER 0x646464
#define DARK_PAPER 0x202020
#define INK 0x000000
#define FAINT 0x5d5d5d /* 7% of the way to the ink */
#define UPPER_HALF 0x2580

static struct place {
	int32_t code;
	uint32_t foreground, background;
} places[40][100];
static int widths[COUNT(places)], lines;
static char *output;

static void play(const char *text)
{
	struct place pen = { 0 };
	unsigned layer, red, green, blue;
	int length;

	memset(widths, 0, sizeof(widths));
	for (lines = 0; *text; text += length) {
		/* NOLINTNEXTLINE(cert-err34-c) */
		if (sscanf(text, "\033[%u;2;%u;%u;%um%n", &layer, &red, &green, &blue, &length) ==
		    4) {
			*(layer == 38 ? &pen.foreground : &pen.background) =
				red << 16 | green << 8 | blue;
		} else if (*text == '\033') {
			length = (int)strcspn(text, "mK") + 1;
			pen = (struct place){ 0 };
		} else if (*text == '\n') {
			length = 1;
			lines++;
		} else {
			length = (int)utf8proc_iterate((const uint8_t *)text, -1, &pen.code);
			places[lines][widths[lines]++] = pen;
		}
	}
}

/* Two cells by two. The first has its top left dot lit, and the last its bottom right one. */
static struct preview sample(bool graphic)
{
	struct preview preview = { { "test", 9, 9, 10, 10, 0, 0, PAPER, DARK_PAPER, INK },
				   2,
				   2,
				   graphic ? 6 : 5,
				   graphic,
				   true,
				   .text = { 'a', 0x1b, 0xe9, 0x9b } };

	preview.dots[0] = 1U << (preview.cell_width - 1);
	preview.dots[3] = 1ULL << 56;
	return preview;
}

static void draw(const struct preview *preview, int columns, int rows)
{
	size_t size;
	FILE *out = open_memstream(&output, &size);
	int reported = terminal_draw(out, preview, columns, rows);

	fclose(out);
	play(output);
	free(output);
	ck_assert_int_eq(reported, lines);
}

#define ASSERT_PLACE(x, y, wanted_code, wanted_foreground, wanted_background) \
	ck_assert_msg(places[y][x].code == (wanted_code) && \
			      places[y][x].foreground == (wanted_foreground) && \
			      places[y][x].background == (wanted_background), \
		      "U+%04X in %06x on %06x", places[y][x].code, places[y][x].foreground, \
		      places[y][x].background)

START_TEST(a_character_panel_has_gaps_a_margin_a_bezel_and_a_caption)
{
	struct preview preview = sample(false);

	draw(&preview, 80, 24);
	ck_assert_int_eq(lines, 1 + 9 + 1 + 1);
	for (int y = 0; y <= 10; y++) {
		ck_assert_int_eq(widths[y], 3 + 11 + 3);
		ASSERT_PLACE(0, y, ' ', BEZEL, BEZEL);
		ASSERT_PLACE(16, y, ' ', BEZEL, BEZEL);
	}
	ASSERT_PLACE(1, 0, UPPER_HALF, BEZEL, PAPER);
	ASSERT_PLACE(15, 10, UPPER_HALF, PAPER, BEZEL);
	ASSERT_PLACE(2, 1, ' ', BEZEL, PAPER);
	ASSERT_PLACE(3, 1, UPPER_HALF, INK, FAINT);
	ASSERT_PLACE(7, 1, UPPER_HALF, FAINT, FAINT);
	ASSERT_PLACE(8, 1, UPPER_HALF, PAPER, PAPER);
	ASSERT_PLACE(3, 5, UPPER_HALF, PAPER, FAINT);
	ASSERT_PLACE(12, 9, UPPER_HALF, FAINT, PAPER);
	ASSERT_PLACE(13, 9, UPPER_HALF, INK, PAPER);
	ck_assert_int_eq(widths[11], 7);
	for (int x = 0; x < 7; x++)
		ck_assert_int_eq(places[11][x].code, U"a  | é "[x]);
}
END_TEST

static const struct {
	bool graphic;
	int columns, rows; /* of the terminal */
	int width, lines;
	int32_t first;
} styles[] = {
	{ false, 17, 13, 17, 12, UPPER_HALF },
	{ false, 16, 13, 8, 4, 'a' },
	{ false, 17, 12, 8, 4, 'a' },
	{ true, 18, 12, 18, 11, UPPER_HALF },
	{ true, 17, 12, 12, 6, 0x2801 },
	{ true, 12, 8, 12, 6, 0x2801 },
	{ true, 11, 8, 8, 4, 'a' },
	{ true, 12, 7, 8, 4, 'a' },
};

START_TEST(the_most_detailed_style_that_fits_is_chosen)
{
	struct preview preview = sample(styles[_i].graphic);

	draw(&preview, styles[_i].columns, styles[_i].rows);
	ck_assert_int_eq(widths[1], styles[_i].width);
	ck_assert_int_eq(lines, styles[_i].lines);
	ck_assert_int_eq(places[1][3].code, styles[_i].first);
	ck_assert_int_eq(places[1][3].foreground, INK);
}
END_TEST

START_TEST(a_caption_that_would_wrap_is_left_out)
{
	struct preview preview = sample(false);

	preview.columns = 1;
	preview.rows = 4;
	draw(&preview, 16 + _i, 24);
	ck_assert_int_eq(lines, 20 + _i);
}
END_TEST

START_TEST(the_light_dims_the_background_or_the_dots_whichever_gives_it)
{
	struct preview preview = sample(true);

	preview.backlight = false;
	draw(&preview, 80, 24);
	ASSERT_PLACE(3, 1, UPPER_HALF, INK, 0x1e1e1e);
	preview.appearance = (struct appearance){ "tft", 9, 9, 9, 9, 0, 0, 0, 0, 0x00c8fa };
	draw(&preview, 80, 24);
	ASSERT_PLACE(3, 1, UPPER_HALF, 0x005064, 0);
	preview.backlight = true;
	preview.gap_row = 1;
	draw(&preview, 80, 24);
	ASSERT_PLACE(3, 1, UPPER_HALF, INK_YELLOW, 0);
	ASSERT_PLACE(14, 8, UPPER_HALF, 0, INK_BLUE);
}
END_TEST

START_TEST(a_pipe_gets_boxes_and_no_control_characters)
{
	struct preview preview = sample(_i);
	size_t size;
	FILE *out = open_memstream(&output, &size);

	preview.dots[1] = 0x0000000030102010; /* each Braille dot has its own bit */
	terminal_show(out, &preview, &(int){ 3 });
	fclose(out);
	ck_assert_str_eq(
		output, _i ? "+--+\n|a |\n|é "
			     "|\n+--+\n+------+\n|⠁⠀⠀⣪⠀⠀|\n|⠀⠀⠀⠀⠀⠀|\n|⠀⠀⠀⠀⠀⠀|\n|⠀⠀⠀⠀⠀⢀|\n+------+\n"
			   : "+--+\n|a |\n|é |\n+--+\n");
	free(output);
}
END_TEST

/* Braille has two dots across, so an odd width makes it read beyond the edge. */
START_TEST(dots_beyond_any_edge_are_off)
{
	static struct preview full = { .columns = 3, .rows = 2, .cell_width = 5 };

	memset(full.dots, 0xff, sizeof(full.dots));
	for (int y = -9; y < 25; y++)
		for (int x = -6; x < 21; x++)
			ck_assert_int_eq(preview_dot(&full, x, y),
					 x >= 0 && x < 15 && y >= 0 && y < 16);
}
END_TEST

/* Red on the left and blue on the right, over rows of black and white in turn. */
static struct preview pixel_sample(void)
{
	static uint32_t pixels[32][48];

	for (int y = 0; y < 32; y++)
		for (int x = 0; x < 48; x++)
			pixels[y][x] = y >= 16 ? y % 2 * 0xffffffU : x < 24 ? 0xff0000 : 0x0000ff;
	return (struct preview){ .columns = 4,
				 .rows = 2,
				 .text = { 'a', ' ', ' ', 'b', 0x521d, 0x1b, 'c', ' ' },
				 .glass = { 48, 32 },
				 .pixels = pixels[0] };
}

START_TEST(pixels_are_drawn_one_for_one_if_there_is_room)
{
	struct preview preview = pixel_sample();

	draw(&preview, 90, 30);
	ck_assert_int_eq(lines, 18);
	for (int y = -1; y <= 32; y++) {
		for (int x = 0; x < 48; x++) {
			const struct place *place = &places[(y + 1) / 2][x + 1];

			ck_assert_uint_eq(y % 2 ? place->foreground : place->background,
					  y < 0 || y == 32 ? BEZEL : preview.pixels[48 * y + x]);
		}
	}
	ck_assert_int_eq(widths[17], 7);
	for (int x = 0; x < 7; x++)
		ck_assert_int_eq(places[17][x].code, U"a b \u521d c"[x]);
}
END_TEST

START_TEST(pixels_are_averaged_for_a_small_terminal)
{
	struct preview preview = pixel_sample();

	draw(&preview, 14, 30);
	ck_assert_int_eq(widths[0], 14);
	ck_assert_int_eq(lines, 6);
	ck_assert_uint_eq(places[1][6].foreground, 0xff0000);
	ck_assert_uint_eq(places[1][7].foreground, 0x0000ff);
	ck_assert_uint_eq(places[3][7].foreground, 0x808080);
	for (int rows = 4; rows < 22; rows++) {
		for (int columns = 3; columns < 55; columns++) {
			draw(&preview, columns, rows);
			ck_assert_int_lt(lines, rows);
			ck_assert_int_le(widths[0], columns);
			ck_assert_int_lt(widths[lines - 1], columns);
		}
	}
}
END_TEST

void add_terminal_tests(TCase *tests)
{
	tcase_add_test(tests, pixels_are_drawn_one_for_one_if_there_is_room);
	tcase_add_test(tests, pixels_are_averaged_for_a_small_terminal);
	tcase_add_test(tests, dots_beyond_any_edge_are_off);
	tcase_add_test(tests, a_character_panel_has_gaps_a_margin_a_bezel_and_a_caption);
	tcase_add_loop_test(tests, the_most_detailed_style_that_fits_is_chosen, 0, COUNT(styles));
	tcase_add_loop_test(tests, a_caption_that_would_wrap_is_left_out, 0, 2);
	tcase_add_test(tests, the_light_dims_the_background_or_the_dots_whichever_gives_it);
	tcase_add_loop_test(tests, a_pipe_gets_boxes_and_no_control_characters, 0, 2);
}
