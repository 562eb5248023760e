/* Where the values of a page go, and that they stay there. */
#include "scene/layout/label.h"
#include "scene/layout/plan.h"
#include "tests/unit/pictures.h"

#define OLED "Controller=ssd1306"
#define MAX_TEXT_LENGTH_TRIED 45

static const struct metrics displays[] = {
	{ 8, 1, 5 },
	{ 8, 2, 5 },
	{ 16, 1, 5 },
	{ 16, 2, 5 },
	{ 20, 2, 5 },
	{ 20, 4, 5 },
	{ 40, 2, 5 },
	{ 40, 4, 5 },
	{ 1, 1, 6, true },
	{ 3, 2, 6, true },
	{ 10, 6, 6, true },
	{ 16, 2, 6, true },
	{ 21, 4, 6, true },
	{ 21, 8, 6, true },
	{ 21, 8, 6, true, .gap_row = 2 },
	{ 21, 8, 6, true, .gap_row = 6 },
	{ 20, 15, 6, true },
	{ 40, 13, 6, true },
	{ 30, 16, 8, true },
	{ 40, 16, 6, true },
};

static struct placement placements[MAX_VALUES];

static bool is_within(struct rectangle inner, struct rectangle outer)
{
	return inner.x >= outer.x && inner.x + inner.width <= outer.x + outer.width &&
	       inner.y >= outer.y && inner.y + inner.height <= outer.y + outer.height;
}

static bool overlap(struct rectangle a, struct rectangle b)
{
	return a.width > 0 && b.width > 0 && a.x < b.x + b.width && b.x < a.x + a.width &&
	       a.y < b.y + b.height && b.y < a.y + a.height;
}

static bool is_cut_by_the_gap(const struct metrics *metrics, struct rectangle cells)
{
	return cells.y <= metrics->gap_row && cells.y + cells.height - 1 > metrics->gap_row;
}

static void make_random_plan(struct plan *plan, const struct metrics *metrics, uint64_t *seed)
{
	*plan = (struct plan){ metrics, random_below(seed, 2) * random_below(seed, 30),
			       .placements = memset(placements, 0, sizeof(placements)) };
	plan->repeats_heading = metrics->rows > 2 || (metrics->rows == 2 && random_below(seed, 2));
	plan->count = 1 + random_below(seed, random_below(seed, 4) ? 6 : MAX_VALUES);
	for (int i = 0; i < plan->count; i++) {
		int text =
			4 + random_below(seed, random_below(seed, 5) ? 3 : MAX_TEXT_LENGTH_TRIED);
		enum chart chart = random_below(seed, CHART_PLOT + 1);

		plan->placements[i].needs =
			(struct needs){ random_below(seed, random_below(seed, 4) ? 8 : 40), text,
					text + random_below(seed, 2),
					chart == CHART_TREND && !metrics->graphic ? CHART_NONE
										  : chart };
	}
	plan_make(plan);
}

static void assert_placed_well(const struct plan *plan, const struct placement *own)
{
	const struct metrics *metrics = plan->metrics;
	int top = plan_has_heading(plan, own->sheet) ? plan->heading_scale : 0;

	ck_assert(own->sheet < plan->sheets);
	ck_assert(is_within(
		own->box, (struct rectangle){ 1, 1 + top, metrics->columns, metrics->rows - top }));
	ck_assert(is_within(own->text, own->box) &&
		  !(own->needs.label_length && overlap(own->text, own->label)));
	ck_assert(own->style.scale == 1 || !is_cut_by_the_gap(metrics, own->text));
	if (!own->has_chart)
		return;
	ck_assert(own->chart.width > 0 && own->chart.height > 0 && is_within(own->chart, own->box));
	ck_assert(!overlap(own->chart, own->text) && !is_cut_by_the_gap(metrics, own->chart));
}

START_TEST(any_values_get_boxes_of_their_own_in_their_order)
{
	uint64_t seed = (uint64_t)_i + 1;
	static struct plan plan;

	for (int round = 0; round < 60; round++) {
		make_random_plan(&plan, &displays[_i], &seed);
		for (const struct placement *own = plan.placements;
		     own < plan.placements + plan.count; own++) {
			assert_placed_well(&plan, own);
			if (own == plan.placements)
				continue;
			const struct placement *last = own - 1;
			bool is_beside = own->box.y == last->box.y &&
					 own->box.x > last->box.x + last->box.width;

			ck_assert(own->sheet == last->sheet + 1 ||
				  (own->sheet == last->sheet &&
				   (is_beside || own->box.y >= last->box.y + last->box.height)));
		}
	}
}
END_TEST

/* Plans so many percentages with labels of six letters, under a heading. */
static const struct plan *plan_percentages(const struct metrics *metrics, int count)
{
	static struct plan plan;

	plan = (struct plan){ metrics, 5, true, count,
			      .placements = memset(placements, 0, sizeof(placements)) };
	for (int i = 0; i < count; i++)
		plan.placements[i].needs = (struct needs){ 6, 4, 4, CHART_BAR };
	plan_make(&plan);
	return &plan;
}

static const struct {
	struct metrics metrics;
	int count, sheets, scale;
} fillings[] = {
	{ { 40, 13, 6, true }, 14, 1, 1 }, { { 26, 13, 6, true }, 14, 2, 1 },
	{ { 20, 15, 6, true }, 2, 1, 4 },  { { 21, 8, 6, true }, 3, 1, 2 },
	{ { 21, 8, 6, true }, 15, 3, 1 },  { { 40, 16, 6, true }, 4, 1, 4 },
};

START_TEST(a_graphic_panel_is_filled_with_values_of_one_size_that_all_have_bars)
{
	const struct plan *plan = plan_percentages(&fillings[_i].metrics, fillings[_i].count);
	const struct placement *last = &plan->placements[plan->count - 1];

	ck_assert_int_eq(plan->sheets, fillings[_i].sheets);
	for (const struct placement *own = plan->placements; own <= last; own++) {
		ck_assert(own->has_chart && own->chart.height == last->chart.height);
		ck_assert_int_eq(own->style.scale, fillings[_i].scale);
	}
	ck_assert_int_ge(4 * (last->box.y + last->box.height - 1), 3 * plan->metrics->rows);
}
END_TEST

/* Each row has labels with | between them, the room, and what becomes of each. */
static const char *const labels[][3] = {
	{ "Disk", "4", "Disk|" },
	{ "Disk|Temp|RAID|Fuel", "3", "Dsk|Tmp|RAI|Ful|" },
	{ "Disk|Power", "2", "Di|Po|" },
	{ "Power|Cellar", "4", "Powr|Cell|" },
	{ "Living room", "10", "Living roo|" },
	{ "Living room", "9", "Living|" },
	{ "Sensor number 1|Sensor number 2", "12", "Sensor num 1|Sensor num 2|" },
	{ "Disk|Disk 2", "4", "Disk|Di 2|" },
	{ "Fan 110|Fan 120", "5", "F 110|F 120|" },
	{ "North bedroom temp|North bedroom hum|North kitchen temp", "14",
	  "N bedroom temp|No bedroom hum|North kitchen|" },
	{ "/dev/sda1|/dev/sdb1", "5", "/sda1|/sdb1|" },
	{ "Disk|Drives", "3", "Dsk|Dri|" },
	{ "Disk|Desk", "3", "Dis|Des|" },
	{ "Disk|Dsk", "3", "Dis|Dsk|" },
	{ "Cellar", "0", "|" },
};

START_TEST(a_shortened_label_keeps_what_differs)
{
	struct label list[4] = { 0 }, short_label;
	char result[128] = "";
	int count = 1;

	for (const char *at = labels[_i][0]; *at; at++) {
		if (*at == '|')
			count++;
		else
			list[count - 1].codes[list[count - 1].length++] = (uint32_t)*at;
	}
	for (int i = 0; i < count; i++) {
		label_shorten(list, count, i, (int)strtol(labels[_i][1], NULL, 10), &short_label);
		char *text = text_encode(short_label.codes, short_label.length);

		string_append(result, sizeof(result), "%s|", text);
		free(text);
	}
	ck_assert_str_eq(result, labels[_i][2]);
}
END_TEST

/* Each row has a display, a first line, a later one, and the rows after that. */
static const char *const changes[][4] = {
	{ "Size=8x2", "set -graph 1h Room=18.8°C", "set Room=18.9°C", "Room    |  18.9°C|" },
	{ "Size=20x1", "set Power=9 W", "set Power=12345 W", "Power        12345 W|" },
	{ "Size=16x1", "set Outside=9.5°C", "set Outside=-1219.5°C", "Outsid -1219.5°C|" },
	{ "Size=16x1", "set RAID=OK", "set RAID=resyncing 12%", "RA resyncing 12%|" },
	{ "Size=16x1", "set RAID=OK", "set RAID=resync at 12 %", "R resync at 12 %|" },
	{ "Size=16x1", "set RAID=OK", "set RAID=resync at 12.5%", "RAID resync at 1|" },
	{ "Size=20x1", "set Tank=50%", "set Tank=100%", "Tank  100% █████████|" },
	{ "Size=20x1", "set Tank=50%", "set Tank=99.9%", "Tank 99.9% ████████▊|" },
	{ "Size=20x1", "set Tank=50%", "set Tank=100.25%", "Tank 100.25%        |" },
	{ "Size=20x1", "set Water=50%", "set Water=100.0%", "Watr 100.0% ████████|" },
	{ "Size=20x1", "set Tank=50%", "set Tank=timeout", "Tank timeout        |" },
	{ "Size=20x1", "set Tank=50%", "set Tank=", "Tank     ?          |" },
	{ "Size=20x1", "set -warn 80 Tank=50%", "set Tank=90%", "Tank ! 90% ████████▎|" },
	{ "Size=8x1", "set -caption '' -warn a X=b", "set X=a", "a !     |" },
	{ "Size=8x1", "set -caption '' -warn a X=b", "set X=a b c d", "a b c d!|" },
	{ "Size=8x1", "set -caption '' -warn a X=b", "set X=a b c de", "a b c d!|" },
	{ "Size=16x1", "set -caption '' -warn 80 X=5%", "set X=100%", "100%!███████████|" },
	{ "Size=20x1", "set -min -3000 -max 3000 W=0", "set W=0", "W      0            |" },
	{ "Size=20x1", "set -min -3000 -max 3000 W=0", "set W=-2500", "W  -2500  █████     |" },
	{ "Size=20x1", "set -min -3000 -max 3000 W=0", "set W=3000", "W   3000       █████|" },
	{ "Size=20x1", "set -min -90 -max -30 dBm=-90", "set dBm=-60", "dBm   -60 █████     |" },
	{ "Size=20x1", "set -max 2T Pool=1G", "set Pool=512G", "Pool  512G ██▎      |" },
	{ "Size=20x1", "set -max 8 RAM=1G", "set RAM=4G", "RAM    4G █████     |" },
};

START_TEST(a_text_that_changes_stays_in_its_row)
{
	begin("", changes[_i][0]);
	RUN("%s", changes[_i][1]);
	world_run(world, SECOND);
	RUN("%s", changes[_i][2]);
	ASSERT_SHOWS(changes[_i][3]);
}
END_TEST

static const char *const panels[] = {
	"Size=8x2", "Size=16x2",	  "Size=20x4",		 "Size=40x4",
	OLED,	    OLED "\nSize=128x32", OLED "\nTwoColor=yes", "Module=ASI-B-24012BS"
};

static struct rectangle changed_cells(const struct frame *before, const struct frame *after)
{
	int left = MAX_COLUMNS, top = MAX_ROWS, right = -1, bottom = -1;

	for (int i = 0; i < after->columns * after->rows; i++) {
		/* A mark lights the lowest dots of the row above it. */
		dots above = dots_in_row(0xff, CELL_HEIGHT - 1);

		if (!((frame_cell_dots(before, &before->cells[i]) ^
		       frame_cell_dots(after, &after->cells[i])) &
		      ~above))
			continue;
		left = min_int(left, i % after->columns);
		right = max_int(right, i % after->columns);
		top = min_int(top, i / after->columns);
		bottom = max_int(bottom, i / after->columns);
	}
	return (struct rectangle){ left + 1, top + 1, right - left + 1, bottom - top + 1 };
}

/* Whatever the first value's text becomes, it changes no cell that a change of the second changes.
 */
START_TEST(a_change_or_a_mark_moves_nothing_else)
{
	static const char *const texts[] = { "FAULT", "", "degraded",
					     "is rebuilding at 12% of 4 TB", "OK" };
	static struct frame before;
	struct rectangle second;

	begin("WaitTime=999", panels[_i]);
	RUN("set -ok OK -alert never RAID=OK\nset -crit 80 -alert never CPU=5%%\n"
	    "set Temp=49°C\nset Mem=25%%\nset Disk=61%%");
	world_run(world, SECOND);
	const struct frame *shown = &world->hub->displays[0]->cells.shown;
	int duration = world->hub->scenes[0]->schedule.current->duration;

	before = *shown;
	RUN("set CPU=100%%");
	world_run(world, SECOND);
	second = changed_cells(&before, shown);
	ck_assert_int_gt(second.width, 0);
	before = *shown;
	for (int i = 0; i < COUNT(texts); i++) {
		RUN("set RAID=%s", texts[i]);
		world_run(world, SECOND);
		ck_assert_msg(!overlap(changed_cells(&before, shown), second), "%s: %s", texts[i],
			      world_rows(world));
		ck_assert_int_eq(world->hub->scenes[0]->schedule.current->duration, duration);
	}
}
END_TEST

START_TEST(a_fault_among_six_fields_leaves_them_on_one_sheet)
{
	begin("", "Size=20x4");
	RUN("set -page nas -caption '' -width 15 ip=10.0.0.2\nset -page nas -ok OK -alert never "
	    "RAID=OK\n"
	    "set -page nas CPU=5%%\nset -page nas Disk=61%%\nset -page nas Mem=25%%");
	ASSERT_SHOWS("nas                 |10.0.0.2            |"
		     "RAID    OK  CPU   5%|Disk   61%  Mem  25%|");
	RUN("set -page nas RAID=FAULT");
	ASSERT_SHOWS("nas                 |10.0.0.2            |"
		     "RAID!FAULT  CPU   5%|Disk   61%  Mem  25%|");
}
END_TEST

static dots dots_at(int x, int y)
{
	struct frame *shown = &world->hub->displays[0]->cells.shown;

	return frame_cell_dots(shown, frame_cell(shown, x, y));
}

START_TEST(a_mark_below_the_gap_lights_nothing_above_it)
{
	begin("", _i ? OLED "\nTwoColor=yes" : OLED);
	for (int i = 1; i <= 8; i++)
		RUN("set -warn 5 A label as long %d=%d", i, i == 3 ? 9 : 0);
	world_run(world, SECOND);
	ck_assert(dots_at(16, 3) != 0);
	ck_assert_int_eq(dots_at(2, 2) != 0, !_i);
}
END_TEST

START_TEST(a_large_label_is_made_small_beside_a_text_that_has_to_be)
{
	begin("", OLED "\nSize=128x32");
	RUN("set Disk=62%%");
	world_run(world, SECOND);
	ck_assert(dots_at(1, 2) && dots_at(1, 3));
	RUN("set Disk=is rebuilding, and will be ready in a few hours");
	world_run(world, 500 * MS);
	ck_assert(dots_at(1, 2) && !dots_at(1, 3));
}
END_TEST

START_TEST(a_line_above_a_plot_stays_above_the_gap)
{
	struct plan plan = { &(struct metrics){ 21, 8, 6, true, .gap_row = 2 }, .count = 3,
			     placements };

	plan.placements[0].needs = (struct needs){ 4, 6, 7, CHART_PLOT };
	plan.placements[1].needs = (struct needs){ 8, 4, 4, CHART_BAR };
	plan.placements[2].needs = (struct needs){ 3, 7, 8, CHART_NONE };
	plan_make(&plan);
	ck_assert_int_le(plan.placements[0].text.y, 2);
	ck_assert_int_eq(plan.placements[0].chart.y, 3);
}
END_TEST

START_TEST(two_rows_repeat_the_heading_only_among_several_pages)
{
	begin("", "Size=16x2");
	RUN("set -page nas First value=1\nset -page nas Second value=2\nset -page nas Third "
	    "value=3");
	world_run(world, 4 * SECOND);
	ASSERT_SHOWS("Second valu    2|Third value    3|");
	RUN("own_pages other\nset Elsewhere=1");
	ASSERT_SHOWS("nas             |Second valu    2|");
}
END_TEST

START_TEST(a_page_is_planned_afresh_when_a_value_comes)
{
	begin("", "Size=20x2");
	RUN("set A=1\nset Song=off\nset B=2");
	RUN("set Song=Wish You Were");
	ASSERT_SHOWS("A     1   Sng Wish Y|B     2             |");
	RUN("set C=3\nunset A");
	ASSERT_SHOWS("Song   Wish You Were|B     2   C        3|");
}
END_TEST

static int count_lit(int top, int end)
{
	const struct display *display = world->hub->displays[0];
	int lit = 0;

	for (int y = top; y < end; y++)
		for (int x = 0; x < display->cells.shown.columns * display->cells.shown.cell_width;
		     x++)
			lit += is_lit(display, x, y);
	return lit;
}

/* Each row has commands for a bar that is not quite full, and for one that is. */
static const char *const bars[][2] = {
	{ "set -caption '' -decimals 0 A=99.9%", "set A=100%" },
	{ "show -row 1 -bar 99.9 Photo disks 99%", "show -row 1 -bar 100 Photo disks 99%" },
};

START_TEST(only_a_full_bar_looks_full)
{
	begin("", _i % 2 ? OLED : "Size=20x2");
	RUN("%s", bars[_i / 2][0]);
	world_run(world, SECOND);
	int rows = world->hub->displays[0]->cells.shown.rows * CELL_HEIGHT,
	    lit = count_lit(0, rows);

	RUN("%s", bars[_i / 2][1]);
	world_run(world, SECOND);
	ck_assert_int_gt(count_lit(0, rows), lit);
}
END_TEST

START_TEST(a_graphs_range_is_of_the_samples_that_show)
{
	begin("", OLED);
	RUN("show -row 1 -height 4 -graph 1000 Load");
	for (int i = 0; i < 90; i++) {
		world_run(world, 200 * MS);
		const struct display *display = world->hub->displays[0];
		bool is_in_range = strstr(world_rows(world), "1000"), shows_peak = false;

		for (int x = 30; x < 100; x++)
			shows_peak |= is_lit(display, x, 2) && is_lit(display, x, 20);
		ck_assert_msg(shows_peak, "after %d, the range is %s", i,
			      is_in_range ? "old" : "new");
		RUN("show -row 1 -height 4 -graph %d Load", 9 - i % 5);
	}
	ck_assert_ptr_null(strstr(world_rows(world), "1000"));
}
END_TEST

START_TEST(a_plot_scrolls_with_its_frame_as_a_bar_does)
{
	begin_with_screen("", "Size=8x1");
	RUN("widget_add s f frame\nwidget_set s f 1 1 8 1 8 2 v 16\nwidget_add s b bar -in f\n"
	    "widget_set s b 1 2 2 1 1000\nwidget_add s p plot -in f\nwidget_set s p 4 2 2 1 "
	    "1000,1000");
	int with_both = 0, with_none = 0;

	for (int i = 0; i < 8; i++) {
		world_run(world, SECOND);
		with_both += !strcmp(world_rows(world), "██ ██   |");
		with_none += !strcmp(world_rows(world), "        |");
	}
	ck_assert(with_both == 4 && with_none == 4);
}
END_TEST

START_TEST(a_large_row_scrolls_if_it_is_too_long)
{
	begin("", OLED "\nSize=128x32");
	RUN("show -row 1 -size 2 %s%s", _i / 2 ? "-priority alert " : "",
	    _i % 2 ? "Hall 21.5°C" : "Den 21.5°C");
	world_run(world, 300 * MS);
	ck_assert_int_gt(count_lit(8, 16), 50);
	ck_assert_int_eq(count_lit(0, 16) > 126 * 8, _i / 2);
	ASSERT_CONTAINS(world_rows(world), _i % 2 ? "Hall 21.5° " : "Den 21.5°C");
	world_run(world, SECOND);
	ASSERT_CONTAINS(world_rows(world), _i % 2 ? "all 21.5°C" : "Den 21.5°C");
}
END_TEST

START_TEST(rows_beyond_a_smaller_display_move_up_if_it_would_be_blank)
{
	begin("", "Size=20x4");
	RUN("show -id d -row %d -severity critical RAID\nshow -id d -row 4 md0", _i ? 3 : 2);
	restart("", "Size=16x2");
	ASSERT_SHOWS(_i ? "RAID            |md0            !|"
			: "                |RAID           !|");
}
END_TEST

START_TEST(a_plot_spans_its_time_and_has_gaps_where_nothing_was_known)
{
	begin("", "Size=16x1");
	RUN("set -graph 8 -ttl 3 -max 8 -caption '' -width 6 A=8");
	world_run(world, 2 * SECOND);
	RUN("set A=4");
	world_run(world, 4500 * MS);
	RUN("set A=1");
	world_run(world, 1200 * MS);
	ASSERT_SHOWS("     1 ██▅▅▅▅ ▂▂|");
	world_run(world, 11 * SECOND);
	ASSERT_SHOWS("     ?          |");
}
END_TEST

void add_page_layout_tests(TCase *tests)
{
	tcase_add_loop_test(tests, any_values_get_boxes_of_their_own_in_their_order, 0,
			    COUNT(displays));
	tcase_add_loop_test(tests,
			    a_graphic_panel_is_filled_with_values_of_one_size_that_all_have_bars, 0,
			    COUNT(fillings));
	tcase_add_loop_test(tests, a_shortened_label_keeps_what_differs, 0, COUNT(labels));
	tcase_add_loop_test(tests, a_text_that_changes_stays_in_its_row, 0, COUNT(changes));
	tcase_add_loop_test(tests, a_change_or_a_mark_moves_nothing_else, 0, COUNT(panels));
	tcase_add_test(tests, a_fault_among_six_fields_leaves_them_on_one_sheet);
	tcase_add_loop_test(tests, a_mark_below_the_gap_lights_nothing_above_it, 0, 2);
	tcase_add_test(tests, a_large_label_is_made_small_beside_a_text_that_has_to_be);
	tcase_add_test(tests, a_line_above_a_plot_stays_above_the_gap);
	tcase_add_test(tests, two_rows_repeat_the_heading_only_among_several_pages);
	tcase_add_test(tests, a_page_is_planned_afresh_when_a_value_comes);
	tcase_add_loop_test(tests, only_a_full_bar_looks_full, 0, 2 * COUNT(bars));
	tcase_add_test(tests, a_graphs_range_is_of_the_samples_that_show);
	tcase_add_test(tests, a_plot_scrolls_with_its_frame_as_a_bar_does);
	tcase_add_loop_test(tests, a_large_row_scrolls_if_it_is_too_long, 0, 4);
	tcase_add_loop_test(tests, rows_beyond_a_smaller_display_move_up_if_it_would_be_blank, 0,
			    2);
	tcase_add_test(tests, a_plot_spans_its_time_and_has_gaps_where_nothing_was_known);
}
