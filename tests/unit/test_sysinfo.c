/*
 * What `lcdctl sysinfo` reads. The trees in tests/machines were written for these tests, with the
 * names that the kernel's drivers and device trees give to each board's sensors.
 */
#include "client/sysinfo/disk.h"
#include "client/sysinfo/fields.h"
#include "tests/unit/unit.h"

#include <errno.h>
#include <semaphore.h>

#define MACHINES TESTS_DIR "/machines/"

static struct machine machine;
static struct fields fields;
static char error[FIELD_ERROR_SIZE];
static sem_t server_answers;

/* df shows 45% for this: 400 used and 501 available, with the rest reserved. */
static int stat_disk(const char *path, struct statvfs *usage)
{
	if (!strcmp(path, "/mnt/nas"))
		sem_wait(&server_answers);
	*usage = (struct statvfs){ .f_blocks = 1000, .f_bfree = 600, .f_bavail = 501 };
	errno = ENOENT;
	return strcmp(path, "/missing") ? 0 : -1;
}

static bool parse(const char *root, const char *list)
{
	static char text[256], *words[MAX_FIELDS + 1];
	int count = 0;

	fields_clear(&fields);
	memset(&fields, 0, sizeof(fields));
	machine = (struct machine){ root, stat_disk, { "wlan0", "192.168.1.20" }, 1000 };
	snprintf(text, sizeof(text), "%s", list);
	for (char *word = strtok(text, " "); word; word = strtok(NULL, " "))
		words[count++] = word;
	return fields_parse(&fields, &machine, words, count, error);
}

/* Samples two seconds later, and returns each field that is present, followed by '|'. */
static const char *sample(void)
{
	static char all[512];

	machine.now_ms += 2000;
	fields_sample(&fields, &machine);
	*all = '\0';
	for (const struct field *field = fields.field; field < fields.field + fields.count; field++)
		if (!field->is_absent)
			string_append(all, sizeof(all), "%s%s%s|", field->label,
				      *field->label ? " " : "", field->text);
	return all;
}

static const struct {
	const char *root, *fields, *expected;
} readings[] = {
	{ MACHINES "pi", "", "raspberrypi|192.168.1.20|CPU ?|Temp 49°C|Mem 25%|Disk 45%|" },
	{ MACHINES "pi", "LOAD uptime disk:/boot/firmware/", "Load 0.42|up 3d 4h|/firmware 45%|" },
	{ MACHINES "rockchip", "host temp mem load uptime",
	  "rock-5b|Temp 55°C|Mem 10%|Load 12.3|up 1h 6m|" },
	{ MACHINES "pc", "host temp mem load uptime", "tower|Temp 61°C|Mem 60%|Load 128|up 0m|" },
	{ MACHINES "vm", "host temp mem load net", "guest|Mem ?|Load ?|Net ?|" },
};

START_TEST(each_board_gives_its_own_figures)
{
	ck_assert(parse(readings[_i].root, readings[_i].fields));
	/* On a loaded machine a disk's thread may answer late. */
	while (strstr(sample(), "Disk ?") || strstr(sample(), "/firmware ?"))
		continue;
	ck_assert_str_eq(sample(), readings[_i].expected);
}
END_TEST

/* The same Pi two seconds later has used 150 of 800 ticks; waiting for I/O and guests don't add. */
START_TEST(rates_come_from_two_samples_and_survive_a_reset_counter)
{
	ck_assert(parse(MACHINES "pi", "cpu net net:eth0"));
	sample();
	machine.root = MACHINES "pi-later";
	ck_assert_str_eq(sample(), "CPU 19%|Net ↓1.2M ↑34k|eth0 ↓0B ↑512B|");
	machine.root = MACHINES "pi";
	ck_assert_str_eq(sample(), "CPU ?|Net ?|eth0 ?|");
	memcpy(machine.route.interface, "lo", sizeof("lo"));
	ck_assert_str_eq(sample(), "CPU ?|Net ?|eth0 ↓0B ↑0B|");
}
END_TEST

START_TEST(a_sensor_that_comes_late_is_found_within_a_minute)
{
	ck_assert(parse(MACHINES "vm", "temp"));
	ck_assert_str_eq(sample(), "");
	machine.root = MACHINES "pc";
	machine.now_ms += 60000;
	ck_assert_str_eq(sample(), "Temp 61°C|");
}
END_TEST

START_TEST(the_history_keeps_the_latest_levels)
{
	ck_assert(parse(MACHINES "pi", "temp"));
	for (int i = 0; i < MAX_HISTORY + 5; i++)
		sample();
	ck_assert_int_eq(fields.field[0].history_count, MAX_HISTORY);
	ck_assert_float_eq_tol(fields.field[0].history[MAX_HISTORY - 1], 48.686F, 0.001F);
}
END_TEST

static const char *const mistakes[][2] = {
	{ "cpu ram", "unknown field ram; there are: host ip cpu temp mem disk[:PATH] load "
		     "net[:INTERFACE] uptime clock" },
	{ "cpu:0", "unknown field cpu:0" },
	{ "disk:", "disk[:PATH]" },
	{ "disk:/missing", "the disks are mounted at: / /boot/firmware /mnt/nas" },
	{ "net:eth1", "there is no interface eth1; there are: lo eth0 wlan0" },
	{ "cpu --interval", "put --interval before the fields" },
	{ "ip ip ip ip ip ip ip ip ip ip ip ip ip ip ip ip ip", "at most 16 fields" },
};

START_TEST(a_mistake_gets_a_list_of_what_there_is)
{
	/* A path passes for a hung mount if its thread is slow to start. */
	for (int tries = 0; parse(MACHINES "pi", mistakes[_i][0]); tries++)
		ck_assert_int_lt(tries, 20);
	ASSERT_CONTAINS(error, mistakes[_i][1]);
}
END_TEST

START_TEST(a_hung_mount_stalls_nothing_else_and_may_recover)
{
	sem_init(&server_answers, 0, 0);
	ck_assert(parse(MACHINES "pi", "disk:/mnt/nas disk mem"));
	for (int i = 0; i < 100; i++)
		ASSERT_CONTAINS(sample(), "/nas ?|");
	while (!strstr(sample(), "Disk 45%|Mem 25%|"))
		continue;
	sem_post(&server_answers);
	while (!strstr(sample(), "/nas 45%|"))
		continue;
	machine.now_ms += 10000;
	ASSERT_CONTAINS(sample(), "/nas ?|");
}
END_TEST

void add_sysinfo_tests(TCase *tests)
{
	tcase_add_loop_test(tests, each_board_gives_its_own_figures, 0, COUNT(readings));
	tcase_add_test(tests, rates_come_from_two_samples_and_survive_a_reset_counter);
	tcase_add_test(tests, a_sensor_that_comes_late_is_found_within_a_minute);
	tcase_add_test(tests, the_history_keeps_the_latest_levels);
	tcase_add_loop_test(tests, a_mistake_gets_a_list_of_what_there_is, 0, COUNT(mistakes));
	tcase_add_test(tests, a_hung_mount_stalls_nothing_else_and_may_recover);
}
