/* Typeset pages, messages and menus: what must hold on any glass, and in any font. */
#include "hub/report.h"
#include "scene/layout/layout.h"
#include "scene/typeset/message_body.h"
#include "tests/unit/unit.h"

#include <stdio.h>

#define MAX_PIXELS (800 * 480)
#define AMBER 0xffb000
#define RED_INK 0xff4038
#define BLUE 0x40b4f0

static const char *const glasses[] = { "128x128", "160x80",  "240x135", "240x240\nMargin=round",
				       "240x240", "320x240", "480x320", "800x480" };

static uint32_t pixels[MAX_PIXELS], before[MAX_PIXELS];
static int width, height;

/* The odd runs have this machine's fonts, and the even ones only the built-in font. */
static void begin_on_glass(const char *server, int run)
{
	char keys[128];

	setenv("XDG_DATA_DIRS", run % 2 ? "/usr/share" : "/nonexistent", 1);
	snprintf(keys, sizeof(keys), "Controller=framebuffer\nSize=%s", glasses[run / 2]);
	begin(server, keys);
	width = world->hub->displays[0]->config->spec.pixels.width;
	height = world->hub->displays[0]->config->spec.pixels.height;
}

#define SQUARE 8 /* the run for 240x240 in the built-in font */

static const struct layout *first_layout(void)
{
	return TAILQ_FIRST(&world->hub->scenes[0]->layouts);
}

/* Waits for the glass, and renders it into `pixels`. The previous picture moves to `before`. */
static void look(void)
{
	world_run(world, 400 * MS);
	memcpy(before, pixels, sizeof(*pixels) * (size_t)(width * height));
	image_render(world->hub->displays[0]->picture.image,
		     (struct rectangle){ 0, 0, width, height }, pixels);
}

static int count_of(uint32_t colour)
{
	int count = 0;

	for (int i = 0; i < width * height; i++)
		count += pixels[i] == colour;
	return count;
}

/* Returns the box round the pixels that differ from `other`, or with NULL from the corner. */
static struct rectangle extent(const uint32_t *other)
{
	struct rectangle box = { 0 };

	for (int i = 0; i < width * height; i++) {
		struct rectangle pixel = { i % width, i / width, 1, 1 };

		if (pixels[i] != (other ? other[i] : pixels[0]))
			box = box.width ? rectangle_union(box, pixel) : pixel;
	}
	return box;
}

static void assert_clear_of_the_edge(void)
{
	bool is_round = first_layout()->metrics.glass.is_round;

	for (int i = 0; i < width * height; i++) {
		int x = 2 * (i % width) + 1 - width, y = 2 * (i / width) + 1 - height;
		bool is_outside = is_round ? x * x + y * y > width * width
					   : abs(x) == width - 1 || abs(y) == height - 1;

		if (is_outside && pixels[i] != pixels[0])
			ck_abort_msg("ink at %d,%d of %dx%d: %s", i % width, i / width, width,
				     height, world_rows(world));
	}
}

static void assert_no_figures_overlap(void)
{
	static uint32_t own[MAX_PIXELS];
	static bool is_taken[MAX_PIXELS];

	memset(is_taken, 0, (size_t)width * (size_t)height);
	for (const struct widget *widget = first_layout()->screen->root; widget;
	     widget = screen_next_widget(widget)) {
		if (!widget->drawable || !widget->drawable->type->paint)
			continue;
		struct image *image = image_new(width, height, 0, FULL_BRIGHTNESS);

		widget->drawable->type->paint(widget->drawable, 0, image);
		image_render(image, image_bounds(image), own);
		image_unref(image);
		for (int i = 0; i < width * height; i++) {
			if (own[i] && is_taken[i])
				ck_abort_msg("%s touches another at %d,%d of %dx%d: %s", widget->id,
					     i % width, i / width, width, height,
					     world_rows(world));
			is_taken[i] |= own[i] != 0;
		}
	}
}

static void set_random_page(uint64_t *seed, int count)
{
	static const char *const labels[] = { "CPU", "Disk", "Living room temperature", "Up",
					      "Washer" };
	static const char *const values[][2] = {
		{ "", "62%" },
		{ "", "-3.5 °C" },
		{ "-max 5000", "3120 W" },
		{ "", "shut" },
		{ "", "unknown" },
		{ "-graph 1m", "21.4" },
		{ "", "1.5G" },
		{ "-trend 1m", "7%" },
		{ "", "192.168.100.200" },
		{ "-as age", "x" },
		{ "", "A song with a long title, live at the Budokan" },
	};
	const char *page = random_below(seed, 3) ? "Home" : "main";

	RUN("unset -page Home\nunset");
	for (int i = 0; i < count; i++) {
		const char *const *value = values[random_below(seed, COUNT(values))];

		RUN("set -page %s %s %s %d=%s", page, value[0],
		    labels[random_below(seed, COUNT(labels))], i, value[1]);
	}
}

START_TEST(random_pages_keep_within_the_glass_and_apart)
{
	static const int counts[] = { 1, 2, 3, 4, 6, 9, 15 };
	uint64_t seed = 25 + (uint64_t)_i;

	begin_on_glass("", _i);
	for (int i = 0; i < COUNT(counts); i++) {
		set_random_page(&seed, counts[i]);
		look();
		ck_assert_int_gt(extent(NULL).height, height / 4);
		ck_assert_int_eq(count_of(AMBER) + count_of(RED_INK), 0);
		assert_clear_of_the_edge();
		assert_no_figures_overlap();
	}
}
END_TEST

START_TEST(a_digit_or_a_mark_changes_nothing_beyond_its_own_tile)
{
	begin_on_glass("", _i);
	RUN("set Power=411 W\nset Backup=done\nset -warn 80 -crit 95 -alert never Disk=71%%\nset "
	    "Memory=37%%");
	look();
	ck_assert_int_gt(extent(NULL).width, width * 6 / 10);
	ck_assert_int_gt(extent(NULL).height, height * 6 / 10);
	RUN("set Power=481 W");
	look();
	struct rectangle digit = extent(before);

	ck_assert(digit.width && digit.width < digit.height && digit.height < height / 4);
	RUN("set Disk=91%%");
	look();
	struct rectangle tile = extent(before);

	ck_assert(rectangle_is_empty(rectangle_intersect(tile, digit)));
	ck_assert_int_lt(tile.width * tile.height, width * height / 4);
	ck_assert(count_of(AMBER) && !count_of(RED_INK) && count_of(BLUE));
	ASSERT_CONTAINS(world_rows(world), "!91%");
	RUN("set Disk=99%%");
	look();
	ck_assert(!count_of(AMBER) && count_of(RED_INK));
}
END_TEST

START_TEST(a_bar_and_a_ring_fill_in_proportion)
{
	for (int run = 2; run <= SQUARE; run += SQUARE - 2) {
		int filled[3];

		begin_on_glass("", run);
		for (int i = 0; i < 3; i++) {
			RUN("set Disk=%d%%", 10 + 40 * i);
			look();
			filled[i] = count_of(BLUE);
		}
		ck_assert_int_gt(filled[2], 4 * filled[0]);
		ck_assert_int_lt(abs(filled[0] + filled[2] - 2 * filled[1]), filled[1] / 10);
		RUN("set Disk=0%%");
		look();
		ck_assert_int_eq(count_of(BLUE), 0);
	}
}
END_TEST

START_TEST(a_plot_rises_with_its_levels)
{
	int highest[2] = { 0 };

	begin_on_glass("", SQUARE);
	for (int i = 0; i <= 60; i++) {
		RUN("set -graph 1m -min 0 -max 60 Room=%d", i);
		world_run(world, SECOND);
	}
	look();
	for (int side = 0; side < 2; side++)
		while (highest[side] < height &&
		       pixels[highest[side] * width + 40 + 120 * side] != BLUE)
			highest[side]++;
	ck_assert(highest[0] < height && highest[1] + 40 < highest[0]);
}
END_TEST

START_TEST(every_value_of_a_long_page_comes_round)
{
	bool was_seen[15] = { 0 };
	char text[16];

	begin_on_glass("", 2 * _i);
	for (int i = 0; i < COUNT(was_seen); i++)
		RUN("set -page rack Disk %d=%d%%", i + 1, 50 + i);
	for (int second = 0; second < 40; second++) {
		world_run(world, SECOND);
		for (int i = 0; i < COUNT(was_seen); i++) {
			snprintf(text, sizeof(text), "%d%%", 50 + i);
			was_seen[i] |= strstr(world_rows(world), text) != NULL;
		}
	}
	ck_assert_ptr_null(memchr(was_seen, false, sizeof(was_seen)));
}
END_TEST

START_TEST(messages_keep_within_the_glass_and_fill_it)
{
	static const char *const messages[] = {
		"show OK",
		"show The nightly backup of /srv/photos finished with 3 warnings after 41 minutes",
		"show -severity warning UPS on battery\v41 min left at the present load",
		"show -bar 62 Disk 62%",
		"show -graph 3 -bar 5 Net\nshow -graph 9 -bar 20 Net",
		"show -row 1 Backup\nshow -row 2 -bar 35 CPU\nshow -row 3 -graph 8 -height 2 Net",
		"show /\t41%\v/srv\t91%\v/boot\t8%",
		"show Pneumonoultramicroscopicsilicovolcanoconiosis",
	};

	begin_on_glass("", _i);
	for (int i = 0; i < COUNT(messages); i++) {
		RUN("hide -all\n%s", messages[i]);
		look();
		assert_clear_of_the_edge();
		assert_no_figures_overlap();
		ck_assert_msg(extent(NULL).width > width / 3 || extent(NULL).height > height / 2,
			      "%s", messages[i]);
	}
}
END_TEST

static void show_words(const char *first)
{
	char text[1024] = "";

	for (int i = 1; i < 100; i++)
		string_append(text, sizeof(text), " w%02dx", i);
	RUN("show %s%s", first, text);
}

START_TEST(a_long_message_shows_every_word_and_then_starts_again)
{
	char word[16];

	begin_on_glass("", _i);
	show_words("start");
	for (int i = 1; i <= 100; i++) {
		nanos limit = world->now + 7 * SECOND;

		snprintf(word, sizeof(word), i < 100 ? "w%02dx" : "start", i);
		while (!strstr(world_rows(world), word))
			ck_assert_msg(world_step(world, limit), "no %s in %s", word,
				      world_rows(world));
	}
}
END_TEST

START_TEST(the_dots_for_the_sheets_are_centred_below_the_text)
{
	begin_on_glass("", _i);
	show_words("start");
	look();
	memcpy(before, pixels, sizeof(pixels));
	struct rectangle footer =
		composer_begin((struct layout *)first_layout(), TONE_NORMAL, false).footer;

	for (int i = footer.y * width; i < width * height; i++)
		before[i] = pixels[0];
	struct rectangle row = extent(before);

	ck_assert_int_gt(row.width, row.height);
	ck_assert_int_le(abs(2 * row.x + row.width - width), 1);
}
END_TEST

START_TEST(a_title_leaves_most_of_each_sheet_to_the_detail)
{
	char text[1024] = "The title of a problem\n";
	static struct body body;
	int titles = 0;

	for (int i = 0; i < 150; i++)
		string_append(text, sizeof(text), "word ");
	begin_on_glass("", 0);
	struct content content = content_of_text(text);
	struct composer composer =
		composer_begin((struct layout *)first_layout(), TONE_NORMAL, false);

	for (composer.body.height = 10; composer.body.height < 100; composer.body.height++) {
		memset(&body, 0, sizeof(body));
		body_plan(&body, &composer, &content, text, true);
		ck_assert_int_gt(body.sheets, 1);
		ck_assert_int_gt(body.lines[BODY_DETAIL], body.lines[BODY_TITLE]);
		titles += body.lines[BODY_TITLE] > 0;
	}
	ck_assert_int_gt(titles, 0);
}
END_TEST

START_TEST(keys_turn_a_message_and_only_new_wording_starts_it_again)
{
	begin_on_glass("", SQUARE);
	show_words("count 1");
	look();
	RUN("press Down");
	look();
	ck_assert_int_eq(first_layout()->sheets.current, 1);
	ck_assert_ptr_null(strstr(world_rows(world), "count"));
	show_words("count 2");
	look();
	ck_assert_int_eq(first_layout()->sheets.current, 1);
	show_words("other");
	look();
	ASSERT_CONTAINS(world_rows(world), "other");
}
END_TEST

START_TEST(an_alert_has_its_ground_its_age_and_its_place)
{
	begin_on_glass("", SQUARE);
	RUN("show -id fan -severity warning Fan");
	look();
	ck_assert(pixels[0] == AMBER && count_of(BLACK));
	RUN("set -page nas -ok OK RAID=FAULT");
	look();
	ck_assert(pixels[0] == 0xd00000 && count_of(WHITE) && !count_of(BLACK));
	ASSERT_CONTAINS(world_rows(world), "nas: RAID");
	RUN("hide -id fan");
	look();
	world_run(world, 60 * SECOND);
	look();
	struct rectangle age = extent(before);

	ck_assert(age.width && age.x > width * 3 / 4 && age.y + age.height < height / 6);
	ASSERT_CONTAINS(world_rows(world), " 1m|");
}
END_TEST

START_TEST(the_letters_of_an_inverted_heading_keep_off_its_ends)
{
	setenv("XDG_DATA_DIRS", "/usr/share", 1);
	begin("", "Controller=framebuffer\nSize=128x64\nColor=no\nScale=1");
	width = 128;
	height = 64;
	RUN("show -severity critical 初");
	look();
	bool has_font = typeface_has(first_layout()->metrics.typeface, U'初');

	ck_assert(first_layout()->is_typeset == has_font);
	for (int y = 0; has_font && y < 2 * CELL_HEIGHT; y++)
		ck_assert_msg(pixels[y * width + 1] && pixels[y * width + width - 2], "row %d", y);
}
END_TEST

START_TEST(an_acknowledged_problem_keeps_its_colour_in_the_heading)
{
	begin_on_glass("", SQUARE);
	RUN("show -severity warning Fan\nack");
	look();
	ck_assert(pixels[0] == BLACK && count_of(AMBER) && count_of(AMBER) < count_of(WHITE));
}
END_TEST

START_TEST(a_given_size_is_kept_and_size_1_starts_at_the_top_left)
{
	int heights[3];

	begin_on_glass("", SQUARE);
	for (int size = 3; size; size--) {
		RUN("show -size %d HH", size);
		look();
		heights[size - 1] = extent(NULL).height;
	}
	ck_assert(heights[0] < heights[1] && heights[1] < heights[2] && heights[2] <= 3 * 16);
	ck_assert(extent(NULL).x < 16 && extent(NULL).y < 20);
}
END_TEST

START_TEST(a_row_that_is_too_long_scrolls_and_no_other_moves)
{
	begin_on_glass("", SQUARE);
	RUN("show -row 1 Still\nshow -row 2 This row is much too long for the glass to hold");
	look();
	world_run(world, 2 * SECOND);
	look();
	struct rectangle moved = extent(before);

	ck_assert(moved.width > width * 3 / 4 && moved.y > height / 2);
	assert_clear_of_the_edge();
}
END_TEST

START_TEST(a_figure_changes_no_faster_than_the_response_time)
{
	const struct display *display;
	nanos changed_at = LONG_AGO;

	begin_on_glass("", SQUARE);
	display = world->hub->displays[0];
	RUN("show Bar");
	look();
	for (int step = 0; step < 200; step++) {
		uint64_t posted = display->delivery.posted;

		/* The bar changes no cell of the caption, and the switch of screens must wait for
		 * it. */
		if (step % 37 == 36)
			RUN("show -priority alert -ttl 0.3 -id other Other");
		else
			RUN("show -bar %d Bar", step % 100);
		world_run(world, 10 * MS);
		if (display->delivery.posted == posted)
			continue;
		ck_assert_int_ge(world->now - changed_at, display->config->response_ms * MS);
		changed_at = world->now;
	}
	ck_assert_int_gt(display->delivery.posted, 10);
}
END_TEST

#define MENU \
	"hello\nclient_set -name Player\nmenu_add_item \"\" a action Play\n" \
	"menu_add_item \"\" b checkbox Shuffle\nmenu_add_item \"\" c slider Volume -value 40\n" \
	"menu_add_item \"\" d alpha Name -value abc\nmenu_add_item \"\" e menu More\n"

START_TEST(a_menu_shows_its_selection_its_switches_and_its_editors)
{
	begin_on_glass("MenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down", _i);
	RUN(MENU "menu_goto a");
	look();
	ASSERT_CONTAINS(world_rows(world), "Play");
	ck_assert_int_eq(count_of(BLUE), 0);
	RUN("press Down");
	look();
	ck_assert_int_gt(extent(before).width, width / 2);
	RUN("press Enter");
	look();
	ck_assert(count_of(BLUE) && extent(before).x > width / 2);
	assert_clear_of_the_edge();
	assert_no_figures_overlap();
	RUN("menu_goto c");
	look();
	int filled = count_of(BLUE);

	RUN("menu_set_item \"\" c -value 80");
	look();
	ck_assert_int_gt(count_of(BLUE), filled * 3 / 2);
	RUN("menu_goto d");
	look();
	RUN("press Up");
	look();
	ck_assert(extent(before).width && extent(before).width < width / 8);
	assert_clear_of_the_edge();
}
END_TEST

START_TEST(a_password_that_is_masked_with_a_raw_byte_shows_as_that)
{
	begin_on_glass("", SQUARE + _i);
	RUN("hello\nclient_set -name P\nmenu_add_item \"\" p alpha PIN -value 123 -password_char "
	    "\x81\nmenu_goto p");
	look();
	ck_assert_int_gt(extent(NULL).height, height / 3);
}
END_TEST

START_TEST(a_password_looks_the_same_whatever_it_is)
{
	static const char *const values[] = { "123", "987" };

	for (int i = 0; i < COUNT(values); i++) {
		begin_on_glass("", SQUARE + _i);
		RUN("hello\nclient_set -name P\n"
		    "menu_add_item \"\" p alpha PIN -value %s -password_char *\nmenu_goto p",
		    values[i]);
		look();
	}
	ck_assert_int_gt(extent(NULL).height, height / 3);
	ck_assert_int_eq(extent(before).width, 0);
}
END_TEST

START_TEST(hold_shows_over_a_page_for_a_moment)
{
	begin_on_glass("ToggleRotateKey=Enter", SQUARE);
	RUN("set Disk=5%%");
	look();
	int white = count_of(WHITE);

	RUN("press Enter");
	look();
	ck_assert(extent(before).y > height * 3 / 4 && count_of(WHITE) > white);
	world_run(world, 2 * SECOND);
	look();
	ck_assert_int_eq(count_of(WHITE), white);
}
END_TEST

START_TEST(a_client_keeps_its_grid_of_cells)
{
	begin_on_glass("", SQUARE + _i);
	RUN("set Disk=5%%");
	look();
	RUN("hello\nscreen_add s\nscreen_set s -priority foreground\nwidget_add s t "
	    "string\nwidget_set s t 20 15 H");
	look();
	struct rectangle letter = extent(NULL);

	ck_assert(letter.x >= 19 * 12 && letter.y >= 14 * 16 && letter.width >= 6 &&
		  letter.height >= 10);
}
END_TEST

START_TEST(the_smallest_glass_and_the_longest_texts_do_no_harm)
{
	static const char *const displays[] = { "Controller=framebuffer\nSize=8x8",
						"Controller=framebuffer\nSize=2000x8",
						"Controller=framebuffer\nSize=8x600",
						"Controller=framebuffer\nSize=24x24\nMargin=round",
						"Controller=ssd1306\nSize=64x32",
						"Controller=ssd1306\nTwoColor=yes" };
	char text[1300] = "";
	uint64_t seed = 1;

	setenv("XDG_DATA_DIRS", "/usr/share", 1);
	begin("MenuKey=Escape", displays[_i]);
	for (int i = 0; i < 100; i++)
		strcat(text, "初 שׁ ห"); /* NOLINT(clang-analyzer-security.insecureAPI.strcpy) */
	set_random_page(&seed, 15);
	const char *const steps[] = { "set 初=%.200s",
				      "show %s",
				      "show -severity critical -graph 1 -bar 2 a\v%s",
				      "show -row 1 -size 1 -bar 5 %s",
				      "hide -all\n" MENU
				      "menu_add_item \"\" z action \"%.72s\"\nmenu_goto z",
				      "menu_goto c%.0s",
				      "menu_goto d%.0s" };

	for (int i = 0; i < COUNT(steps); i++) {
		const char *replies = world_send(world, 0, steps[i], text);

		ck_assert_msg(!strstr(replies, "huh?"), "%s", replies);
		world_run(world, 8 * SECOND);
		ASSERT_CONTAINS(report_snapshot(world->hub->displays[0]), "\"dots\"");
	}
}
END_TEST

void add_typeset_tests(TCase *tests)
{
	int runs = 2 * COUNT(glasses);

	tcase_add_loop_test(tests, random_pages_keep_within_the_glass_and_apart, 0, runs);
	tcase_add_loop_test(tests, a_digit_or_a_mark_changes_nothing_beyond_its_own_tile, 0, runs);
	tcase_add_test(tests, a_bar_and_a_ring_fill_in_proportion);
	tcase_add_test(tests, a_plot_rises_with_its_levels);
	tcase_add_loop_test(tests, every_value_of_a_long_page_comes_round, 0, COUNT(glasses));
	tcase_add_loop_test(tests, messages_keep_within_the_glass_and_fill_it, 0, runs);
	tcase_add_loop_test(tests, a_long_message_shows_every_word_and_then_starts_again, 0, runs);
	tcase_add_loop_test(tests, the_dots_for_the_sheets_are_centred_below_the_text, SQUARE,
			    runs);
	tcase_add_test(tests, a_title_leaves_most_of_each_sheet_to_the_detail);
	tcase_add_test(tests, keys_turn_a_message_and_only_new_wording_starts_it_again);
	tcase_add_test(tests, an_alert_has_its_ground_its_age_and_its_place);
	tcase_add_test(tests, the_letters_of_an_inverted_heading_keep_off_its_ends);
	tcase_add_test(tests, an_acknowledged_problem_keeps_its_colour_in_the_heading);
	tcase_add_test(tests, a_given_size_is_kept_and_size_1_starts_at_the_top_left);
	tcase_add_test(tests, a_row_that_is_too_long_scrolls_and_no_other_moves);
	tcase_add_test(tests, a_figure_changes_no_faster_than_the_response_time);
	tcase_add_loop_test(tests, a_menu_shows_its_selection_its_switches_and_its_editors, 0,
			    runs);
	tcase_add_loop_test(tests, a_password_that_is_masked_with_a_raw_byte_shows_as_that, 0, 2);
	tcase_add_loop_test(tests, a_password_looks_the_same_whatever_it_is, 0, 2);
	tcase_add_test(tests, hold_shows_over_a_page_for_a_moment);
	tcase_add_loop_test(tests, a_client_keeps_its_grid_of_cells, 0, 2);
	tcase_add_loop_test(tests, the_smallest_glass_and_the_longest_texts_do_no_harm, 0, 6);
}
