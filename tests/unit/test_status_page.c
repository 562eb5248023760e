/* The status page's layouts as the daemon shows them, and what the protocol has for that page. */
#include "client/sysinfo/page.h"
#include "tests/unit/pictures.h"

#include <math.h>

#define OLED "Controller=ssd1306"
#define TWO_COLOUR "Controller=ssd1306\nTwoColor=yes"
#define T6963 "Module=ASI-B-24012BS"

static struct fields fields;
static struct page_widgets sent;

static int stat_disk(const char *path, struct statvfs *usage)
{
	*usage = (struct statvfs){ .f_blocks = 10 };
	return 0;
}

static void ignore(const char *warning)
{
}

/* A Pi whose CPU is half busy and whose disk is full. */
static void read_pi(char *const *words, int count, const char *address)
{
	struct machine machine = { TESTS_DIR "/machines/pi", stat_disk, ignore };
	char error[FIELD_ERROR_SIZE];

	fields_clear(&fields);
	snprintf(machine.route.address, sizeof(machine.route.address), "%s", address);
	ck_assert(fields_parse(&fields, words, count, error));
	fields_sample(&fields, &machine);
	for (struct field *field = fields.field; field < fields.field + fields.count; field++) {
		bool is_cpu = !strcmp(field->type->name, "cpu");

		if (!is_cpu && strcmp(field->type->name, "disk") != 0)
			continue;
		field->level = is_cpu ? 50 : 100;
		snprintf(field->text, sizeof(field->text), "%.0f%%", field->level);
	}
}

static void send_widgets(const struct page_widgets *list)
{
	char *commands, *rest;
	size_t size;
	FILE *out = open_memstream(&commands, &size);

	page_widgets_write_changes(&sent, list, out);
	fclose(out);
	for (char *line = strtok_r(commands, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
		RUN("%s", line);
	free(commands);
	page_widgets_clear(&sent);
	sent = *list;
}

/* Shows each page in turn, and returns the rows of all. */
static const char *all_pages(struct layout *layout)
{
	static char rows[MAX_FIELDS * sizeof(world->text)];
	const struct screen_context *context = &world->hub->displays[0]->scene->context;
	struct panel_size panel = {
		context->columns,    context->rows,
		context->cell_width, true,
		context->graphic,    world->hub->displays[0]->config->spec.gap_row
	};

	RUN("hello\nscreen_add sysinfo\nscreen_set sysinfo -text message -fallback on");
	page_widgets_clear(&sent);
	layout_arrange(layout, &fields, &panel);
	*rows = '\0';
	for (int page = 0; page < layout->pages; page++) {
		struct page_widgets list = { 0 };

		page_draw(&list, layout, &panel, page);
		send_widgets(&list);
		world_run(world, 300 * MS);
		string_append(rows, sizeof(rows), "%s", world_rows(world));
	}
	return rows;
}

static const char *const layouts[][2] = {
	{ "Size=8x2", "|        |192.168.|100.200 |CPU  50%|T   49°C|Mem  25%|Dsk 100%|" },
	{ "Size=16x2", "raspberrypi     |192.168.100.200 |CPU   50% ███   |Temp 49°C       |"
		       "Mem   25% █▋    |Disk 100% ██████|" },
	{ "Size=20x2", "192.168.100.200     |CPU  50%   Temp 49°C|Mem  25%   Disk 100%|" },
	{ "Size=20x4", "raspberrypi         |192.168.100.200     |CPU  50%   Temp 49°C|"
		       "Mem  25%   Disk 100%|" },
	{ "Size=40x4", "|CPU  50% █████       Temp 49°C" },
	{ OLED "\nSize=128x32",
	  "|192.168.100.200      |CPU  50%   Temp  49°C|Mem  25%   Disk  100%|" },
	{ OLED, "|Disk 100% ███████████|" },
	{ T6963, "|192.168.100.200                         |                                       "
		 " |CPU " },
};

START_TEST(the_default_fields_are_laid_out_for_each_panel)
{
	struct layout layout;

	begin("", layouts[_i][0]);
	read_pi(NULL, 0, "192.168.100.200");
	ASSERT_CONTAINS(all_pages(&layout), layouts[_i][1]);
}
END_TEST

/* Takes the fields with | between them. */
static const char *pages_of(const char *panel, const char *list)
{
	static char text[512], *words[MAX_FIELDS];
	struct layout layout;
	int count = 0;

	snprintf(text, sizeof(text), "%s", list);
	for (char *word = strtok(text, "|"); word; word = strtok(NULL, "|"))
		words[count++] = word;
	begin("", panel);
	read_pi(words, count, "192.168.100.200");
	return all_pages(&layout);
}

static const char *const own_layouts[][3] = {
	{ "Size=16x2", "UPS=text:50%|Jobs=text:7", "UPS   50% ███   |Jobs    7       |" },
	{ "Size=16x2", "text:100%|text:1 of 50%", "100% ███████████|1 of 50%        |" },
	{ "Size=16x2", "RAID=text:all is well|=temp", "RAID all is well|49°C            |" },
	{ "Size=16x1", "RAID=text:recovery at 12 percent", "RAID recovery at|" },
	{ "Size=16x2", "Containers=text:12", "Containers   12 |                |" },
	{ "Size=16x2", "LAN=ip", "LAN             |192.168.100.200 |" },
	{ "Size=20x2", "LAN=ip|text:a=b", "LAN 192.168.100.200 |a=b                 |" },
	{ "Size=16x2", "disk:/mnt/storage1|disk:/mnt/storage2",
	  "/storage1 100%  |/storage2 100%  |" },
	{ "Size=8x2", "disk:/mnt/storage1|disk:/mnt/storage2", "/s1 100%|/s2 100%|" },
	{ "Size=8x2", "disk:/mnt/storage10|disk:/mnt/storage11", "/s0 100%|/s1 100%|" },
	{ "Size=16x2", "disk:/mnt/a/data|disk:/mnt/b/data/", "/a/data 100%    |/b/data 100%    |" },
	{ "Size=16x2",
	  "disk:/srv/dev-disk-by-uuid-3f2a9c01-77|disk:/srv/dev-disk-by-uuid-3e10bb42-05",
	  "3f2a9c01-7 100% |3e10bb42-0 100% |" },
};

START_TEST(labels_and_own_text_have_their_places)
{
	ck_assert_str_eq(pages_of(own_layouts[_i][0], own_layouts[_i][1]), own_layouts[_i][2]);
}
END_TEST

START_TEST(a_graph_has_a_column_for_each_level)
{
	static const float levels[] = { 0, 25, 50, NAN, 100, 200, 75 };
	struct layout layout;

	pages_of(OLED "\nSize=128x32", "host|cpu");
	fields.field[1].history_count = COUNT(levels);
	fields.field[1].history = memcpy(must(malloc(sizeof(levels))), levels, sizeof(levels));
	begin("", OLED "\nSize=128x32");
	all_pages(&layout);
	assert_picture("status-graph");
}
END_TEST

START_TEST(the_gap_of_two_colour_glass_cuts_no_field)
{
	static const char *const lists[] = { "uptime|clock|date", "ip|clock|cpu", "ip|cpu",
					     "cpu|temp", "ip|load" };

	pages_of(TWO_COLOUR, lists[_i]);
	struct layout layout;

	layout_arrange(&layout, &fields, &(struct panel_size){ 21, 8, 6, true, true, 2 });
	for (int i = 0; i < layout.count; i++)
		ck_assert(layout.place[i].y > 2 || layout.place[i].y + layout.place[i].height <= 3);
	ck_assert_int_gt(layout.place[layout.count - 1].y + layout.place[layout.count - 1].height,
			 layout.count + 1);
}
END_TEST

static void assert_no_overlap(const struct layout *layout, int columns, int rows)
{
	bool taken[MAX_FIELDS][MAX_ROWS + 1][MAX_COLUMNS + 1] = { 0 };

	for (const struct place *at = layout->place; at < layout->place + layout->count; at++) {
		ck_assert(at->x + at->width - 1 <= columns && at->y + at->height - 1 <= rows);
		for (int cell = 0; cell < at->width * at->height; cell++) {
			bool *is_taken = &taken[at->page][at->y + cell / at->width]
					       [at->x + cell % at->width];

			if (*is_taken)
				ck_abort_msg("%s overlaps another field", at->field->type->name);
			*is_taken = true;
		}
	}
}

START_TEST(any_fields_fit_any_panel_with_their_values_whole)
{
	static const char *const panels[] = { "Size=8x1",
					      "Size=8x2",
					      "Size=16x1",
					      "Size=16x2",
					      "Size=20x4",
					      "Size=40x2",
					      OLED,
					      "Controller=ssd1306\nSize=64x48",
					      "Controller=sh1106\nSize=96x16",
					      T6963,
					      TWO_COLOUR };
	static char *const names[] = { "host",
				       "ip",
				       "cpu",
				       "temp",
				       "mem",
				       "load",
				       "net:wlan0",
				       "uptime",
				       "disk:/a\"b\\{ünïcödé\n",
				       "LAN=ip",
				       "date",
				       "power",
				       "A long label=cpu",
				       "UPS=text:62%",
				       "text:12.5 %",
				       "Say=text:hello you",
				       "=mem",
				       "N=text:7" };
	uint64_t seed = (uint64_t)_i + 1;

	for (int round = 0; round < 12; round++) {
		int count = 1 + random_below(&seed, round % 2 ? MAX_FIELDS : 4);
		char *words[MAX_FIELDS];
		struct layout layout;

		for (int i = 0; i < count; i++)
			words[i] = names[random_below(&seed, COUNT(names))];
		begin("", panels[_i]);
		read_pi(words, count,
			round % 3 ? "192.168.100.200" : "2001:db8:1234:5678:9abc:def0:1234:5678");
		const char *rows = all_pages(&layout);
		const struct screen_context *context = &world->hub->displays[0]->scene->context;

		assert_no_overlap(&layout, context->columns, context->rows);
		for (int i = 0; i < count; i++)
			if (text_cells(fields.field[i].text) + (fields.field[i].is_label_given &&
								!fields.field[i].value_width) *
								       4 <=
			    context->columns)
				ASSERT_CONTAINS(rows, fields.field[i].text);
	}
}
END_TEST

#define FALLBACK \
	"hello\nscreen_add f\nscreen_set f -priority background -fallback on\n" \
	"widget_add f w string\nwidget_set f w 1 1 page"

START_TEST(a_fallback_screen_replaces_the_servers_and_gives_way_to_any_other)
{
	begin(_i ? "ServerScreen=yes" : "ServerScreen=no", "Size=8x1");
	world_run(world, SECOND);
	RUN(FALLBACK);
	ASSERT_SHOWS("page    |");
	world_run(world, 20 * SECOND);
	ASSERT_SHOWS("page    |");
	world_send(world, 1,
		   "hello\nscreen_add b\nscreen_set b -priority background\n"
		   "widget_add b w string\nwidget_set b w 1 1 other");
	ASSERT_SHOWS("other   |");
	world_reconnect(world, 1);
	ASSERT_SHOWS("page    |");
	RUN("show -priority background note");
	ASSERT_SHOWS("note    |");
	RUN("hide");
	ASSERT_SHOWS("page    |");
	ASSERT_CONTAINS(world_send(world, 0, "screen_set f -fallback yes"), "must be on or off");
	world_reconnect(world, 0);
	world_run(world, SECOND);
	ck_assert_ptr_null(strstr(world_rows(world), "page"));
	ck_assert_int_eq(world->hub->displays[0]->scene->server_screen->priority,
			 _i ? PRIORITY_INFO : PRIORITY_BACKGROUND);
}
END_TEST

START_TEST(bigtext_covers_cells_on_a_graphic_panel_and_is_a_string_elsewhere)
{
	begin_with_screen("", _i ? OLED : "Size=20x4");
	RUN("widget_add s b bigtext\nwidget_set s b 2 2 3 HE");
	world_run(world, 300 * MS);
	ASSERT_CONTAINS(world_rows(world), "| HE ");
	const struct frame *frame = &world->hub->displays[0]->cells.shown;
	int lit = 0;

	for (int i = 0; i < frame->columns * frame->rows; i++)
		lit += frame_cell_dots(frame, &frame->cells[i]) != 0;
	ck_assert(_i ? lit > 12 && lit <= 18 : lit == 2);
	ASSERT_CONTAINS(world_send(world, 0, "widget_set s b 1 1 5 x"), "give 1, 2, 3 or 4");
	RUN("widget_set s b 20 4 4 {far beyond the edge}");
	world_run(world, 300 * MS);
	ck_assert_ptr_null(strstr(world_rows(world), "HE"));
}
END_TEST

static const char *const long_addresses[][3] = {
	{ "Size=8x2", "10.20.30.40", "10.20.  |30.40   |" },
	{ "Size=8x2", "10.100.200.250", "10.100. |200.250 |" },
	{ "Size=8x2", "10.1.22.33", "10.1.22.|33      |" },
	{ "Size=16x2", "2001:db8:1234:5678::1", "2001:db8:1234:  |5678::1         |" },
	{ "Size=16x2", "fd00:1111:2222:3333:4444:5555::6", "fd00:1111:2222:3|333:4444:5555::6|" },
};

START_TEST(an_address_is_split_after_a_separator_if_both_halves_then_fit)
{
	struct layout layout;

	begin("", long_addresses[_i][0]);
	read_pi((char *[]){ (char[]){ "ip" } }, 1, long_addresses[_i][1]);
	ck_assert_str_eq(all_pages(&layout), long_addresses[_i][2]);
}
END_TEST

void add_status_page_tests(TCase *tests)
{
	tcase_add_loop_test(tests, an_address_is_split_after_a_separator_if_both_halves_then_fit, 0,
			    COUNT(long_addresses));
	tcase_add_loop_test(tests, the_default_fields_are_laid_out_for_each_panel, 0,
			    COUNT(layouts));
	tcase_add_loop_test(tests, labels_and_own_text_have_their_places, 0, COUNT(own_layouts));
	tcase_add_test(tests, a_graph_has_a_column_for_each_level);
	tcase_add_loop_test(tests, the_gap_of_two_colour_glass_cuts_no_field, 0, 5);
	tcase_add_loop_test(tests, any_fields_fit_any_panel_with_their_values_whole, 0, 11);
	tcase_add_loop_test(
		tests, a_fallback_screen_replaces_the_servers_and_gives_way_to_any_other, 0, 2);
	tcase_add_loop_test(
		tests, bigtext_covers_cells_on_a_graphic_panel_and_is_a_string_elsewhere, 0, 2);
}
