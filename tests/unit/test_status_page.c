/* The status page, from its fields to the glass, and what the protocol has for older ones. */
#include "client/sysinfo/plain_rows.h"
#include "client/sysinfo/value_sender.h"
#include "tests/unit/unit.h"

#define OLED "Controller=ssd1306"

static struct fields fields;
static struct value_sender sender;
static char error[FIELD_ERROR_SIZE];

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
	struct machine machine = { TESTS_DIR "/machines/pi", stat_disk, ignore,
				   .interval_ms = 2000 };

	fields_clear(&fields);
	snprintf(machine.route.address, sizeof(machine.route.address), "%s", address);
	ck_assert(fields_parse(&fields, words, count, &machine, error));
	fields_sample(&fields, &machine);
	for (struct field *field = fields.field; field < fields.field + fields.count; field++) {
		bool is_cpu = !strcmp(field->type->name, "cpu");

		if (is_cpu || !strcmp(field->type->name, "disk"))
			field_set_percent(field, is_cpu ? 50 : 89);
	}
}

/* Runs what the sender writes, and returns that. The next call overwrites it. */
static const char *send_changes(bool is_sample)
{
	static char commands[8192];
	FILE *out = fmemopen(commands, sizeof(commands), "w");

	*commands = '\0';
	int lines = value_sender_write(&sender, &fields, is_sample, world->now / MS, out);

	fclose(out);
	ck_assert_uint_eq(strlen(world_send(world, 0, "%s", commands)),
			  (size_t)lines * strlen("success\n"));
	return commands;
}

static void connect_sender(void)
{
	sender = (struct value_sender){ 0 };
	RUN("own_pages pi");
	send_changes(true);
}

/* Returns the rows of each sheet in turn. */
static const char *all_sheets(void)
{
	static char rows[(MAX_FIELDS + 1) * sizeof(world->text)];

	connect_sender();
	world_run(world, 200 * MS);
	*rows = '\0';
	for (int ticks = world->hub->scenes[0]->schedule.current->duration; ticks >= 32;
	     ticks -= 32) {
		string_append(rows, sizeof(rows), "%s", world_rows(world));
		world_run(world, 4 * SECOND);
	}
	return rows;
}

static const char *const layouts[][2] = {
	{ "Size=8x2", "|        |192.168.|100.200 |CPU  50%|Tmp 49°C|Mem  25%|Dsk  89%|" },
	{ "Size=16x2", "raspberrypi     |192.168.100.200 |CPU   50% ███   |Temp 49°C ██▍   |"
		       "Mem   25% █▋    |Disk  89% █████▍|" },
	{ "Size=20x2", "192.168.100.200     |CPU  50%  Temp  49°C|Mem  25%  Disk   89%|" },
	{ "Size=20x4", "raspberrypi         |192.168.100.200     |CPU  50%  Temp  49°C|"
		       "Mem  25%  Disk   89%|" },
	{ "Size=40x4", "|192.168.100.200     CPU   50% █████     |" },
	{ OLED "\nSize=128x32",
	  "|192.168.100.200      |CPU  50%   Temp  49°C|Mem  25%   Disk   89%|" },
	{ OLED, "|Disk   89% ████████▉ |" },
};

START_TEST(the_default_fields_are_laid_out_for_each_panel)
{
	begin("", layouts[_i][0]);
	read_pi(NULL, 0, "192.168.100.200");
	ASSERT_CONTAINS(all_sheets(), layouts[_i][1]);
}
END_TEST

/* Takes the fields with | between them. */
static void begin_with_fields(const char *panel, const char *list)
{
	static char text[512], *words[MAX_FIELDS];
	int count = 0;

	snprintf(text, sizeof(text), "%s", list);
	for (char *word = strtok(text, "|"); word; word = strtok(NULL, "|"))
		words[count++] = word;
	begin("", panel);
	read_pi(words, count, "192.168.100.200");
}

static const char *sheets_of(const char *panel, const char *list)
{
	begin_with_fields(panel, list);
	return all_sheets();
}

static const char *const own_layouts[][3] = {
	{ "Size=16x2", "UPS=text:50%|Jobs=text:7", "UPS   50% ███   |Jobs    7       |" },
	{ "Size=16x2", "text:100%|text:1 of 50%", "100% ███████████|1 of 50%        |" },
	{ "Size=16x2", "RAID=text:all is well|=temp", "RAID all is well|49°C ████▋      |" },
	{ "Size=16x2", "host", "raspberrypi     |                |" },
	{ "Size=16x2", "Name=host|text: ", "Name raspberrypi|                |" },
	{ "Size=16x2", "A=text:1|A=text:2", "A              1|A              2|" },
	{ "Size=16x2", "Containers=text:12", "Containers    12|                |" },
	{ "Size=16x2", "LAN=ip", "LAN             | 192.168.100.200|" },
	{ "Size=20x2", "LAN=ip|text:a=b", "LAN  192.168.100.200|a=b                 |" },
	{ "Size=16x2", "disk:/mnt/storage1|disk:/mnt/storage2",
	  "/storage1    89%|/storage2    89%|" },
	{ "Size=8x2", "disk:/mnt/storage1|disk:/mnt/storage2", "/s1  89%|/s2  89%|" },
	{ "Size=8x2", "disk:/mnt/storage10|disk:/mnt/storage11", "/10  89%|/11  89%|" },
	{ "Size=16x2", "disk:/mnt/a/data|disk:/mnt/b/data/", "/a/data      89%|/b/data      89%|" },
	{ "Size=16x2",
	  "disk:/srv/dev-disk-by-uuid-3f2a9c01-77|disk:/srv/dev-disk-by-uuid-3e10bb42-05",
	  "/d-3f2a9c01  89%|/d-3e10bb42  89%|" },
	{ "Size=20x2", "データベース=disk|B=text:5%",
	  "テ゛ータヘ゛ース  89% █████▍|B          5% ▍     |" },
};

START_TEST(labels_and_own_text_have_their_places)
{
	ck_assert_str_eq(sheets_of(own_layouts[_i][0], own_layouts[_i][1]), own_layouts[_i][2]);
}
END_TEST

/* Each row has fields, the text that the first is given, and its mark and problem. */
static const char *const limits[][3] = {
	{ "disk", "90%", "-|" },
	{ "disk", "91%", "warning|" },
	{ "temp", "80°C", "-|" },
	{ "temp", "81°C", "warning|" },
	{ "temp:cpu-thermal", "81°C", "-|" },
	{ "disk|disk.crit=95", "94%", "-|" },
	{ "disk|Disk.crit=95", "96%", "critical|critical|" },
	{ "disk:/srv|disk:/srv.warn=50|/srv.alert=warn", "51%", "warning|warning|" },
	{ "RAID.ok=OK|RAID=text:OK", "FAULT", "critical|critical|" },
	{ "=cpu|cpu.warn=50", "timeout", "warning|" },
};

static const char *marks_and_problems(void)
{
	static char text[64];
	const struct page *page = TAILQ_FIRST(&world->hub->scenes[0]->pages.list);

	snprintf(text, sizeof(text), "%s|%s",
		 (const char *[]){ "-", "warning", "critical" }[TAILQ_FIRST(&page->values)->grade],
		 list_messages("severity"));
	return text;
}

START_TEST(a_field_has_the_users_limits_or_else_the_default)
{
	begin_with_fields("", limits[_i][0]);
	SET_TEXT(fields.field, "%s", limits[_i][1]);
	connect_sender();
	ck_assert_str_eq(marks_and_problems(), limits[_i][2]);
}
END_TEST

START_TEST(a_sender_that_stalls_shows_as_unknown_and_only_a_users_limit_alerts)
{
	begin_with_fields("Size=16x1", _i ? "disk|disk.warn=95" : "disk");
	connect_sender();
	world_run(world, 59 * SECOND);
	ASSERT_CONTAINS(world_rows(world), "89%");
	world_run(world, 2 * SECOND);
	ck_assert_str_eq(marks_and_problems(), _i ? "warning|warning|" : "-|");
	ASSERT_CONTAINS(world_send(world, 0, "status"), "\"text\":\"?\"");
}
END_TEST

static const char *const mistakes[][2] = {
	{ "cpu.warn=5:1", "CPU.warn must be LOW:HIGH" },
	{ "load.warn=1", "no field has the label in load.warn=" },
	{ "cpu.wran=1", "LABEL.OPTION=" },
};

START_TEST(a_wrong_option_is_named)
{
	fields_clear(&fields);
	ck_assert(!fields_parse(&fields, (char *[]){ (char *)mistakes[_i][0] }, 1,
				&(struct machine){ .interval_ms = 2000 }, error));
	ASSERT_CONTAINS(error, mistakes[_i][1]);
}
END_TEST

START_TEST(only_changes_are_sent_and_everything_every_twenty_seconds)
{
	begin_with_fields("", "host|cpu|mem|A=text:1|A.ttl=9");
	connect_sender();
	ck_assert_str_eq(send_changes(false), "");
	field_set_percent(&fields.field[1], 7);
	ck_assert_str_eq(send_changes(false), "set -page \"raspberrypi\" -- CPU=7%\n");
	world_run(world, 19999 * MS);
	ck_assert_str_eq(send_changes(true), "set -page \"raspberrypi\" -- A=1\n");
	world_run(world, MS);
	ASSERT_CONTAINS(send_changes(true), "Mem=25%");
	ck_assert_ptr_null(strstr(send_changes(true), "Mem"));
}
END_TEST

START_TEST(the_page_follows_a_new_name_a_longer_address_and_a_sensor_that_goes)
{
	begin_with_fields("Size=20x4", "host|ip|temp");
	connect_sender();
	SET_TEXT(&fields.field[0], "say \"hi\"");
	send_changes(false);
	SET_TEXT(&fields.field[1], "2001:db8:1234:5678:9abc::1");
	fields.field[2].is_absent = true;
	send_changes(false);
	ASSERT_SHOWS("say \"hi\"            |2001:db8:1234:5678: |9abc::1             |"
		     "                    |");
	ck_assert_int_eq(hub_totals(world->hub).pages, 1);
}
END_TEST

START_TEST(plain_rows_take_turns_with_their_marks)
{
	struct plain_rows plain = { 16, 2 };
	char commands[1024];

	begin_with_fields("Size=16x2", "host|cpu|cpu.warn=40|N=text:1500|N.scale=0.001|N.unit=V");
	RUN("hello\nscreen_add " PLAIN_SCREEN);
	for (long long now_ms = 3999; now_ms <= 4000; now_ms++) {
		FILE *out = fmemopen(commands, sizeof(commands), "w");
		int lines = plain_rows_write(&plain, &fields, now_ms, out);

		fclose(out);
		ck_assert_uint_eq(strlen(world_send(world, 0, "%s", commands)),
				  (size_t)lines * strlen("success\n"));
		ASSERT_SHOWS(now_ms < 4000 ? "raspberrypi     |CPU 50% !       |"
					   : "N 1.5V          |                |");
		ck_assert_int_eq(plain.due_ms, now_ms < 4000 ? 4000 : 8000);
		world_send(world, 0, "noop");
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
	begin("", long_addresses[_i][0]);
	read_pi((char *[]){ (char[]){ "ip" } }, 1, long_addresses[_i][1]);
	ck_assert_str_eq(all_sheets(), long_addresses[_i][2]);
}
END_TEST

static void clear_fields(void)
{
	fields_clear(&fields);
}

void add_status_page_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, NULL, clear_fields);
	tcase_add_loop_test(tests, an_address_is_split_after_a_separator_if_both_halves_then_fit, 0,
			    COUNT(long_addresses));
	tcase_add_loop_test(tests, the_default_fields_are_laid_out_for_each_panel, 0,
			    COUNT(layouts));
	tcase_add_loop_test(tests, labels_and_own_text_have_their_places, 0, COUNT(own_layouts));
	tcase_add_loop_test(tests, a_field_has_the_users_limits_or_else_the_default, 0,
			    COUNT(limits));
	tcase_add_loop_test(
		tests, a_sender_that_stalls_shows_as_unknown_and_only_a_users_limit_alerts, 0, 2);
	tcase_add_loop_test(tests, a_wrong_option_is_named, 0, COUNT(mistakes));
	tcase_add_test(tests, only_changes_are_sent_and_everything_every_twenty_seconds);
	tcase_add_test(tests, the_page_follows_a_new_name_a_longer_address_and_a_sensor_that_goes);
	tcase_add_test(tests, plain_rows_take_turns_with_their_marks);
	tcase_add_loop_test(
		tests, a_fallback_screen_replaces_the_servers_and_gives_way_to_any_other, 0, 2);
	tcase_add_loop_test(
		tests, bigtext_covers_cells_on_a_graphic_panel_and_is_a_string_elsewhere, 0, 2);
}
