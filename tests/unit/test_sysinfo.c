/*
 * What `lcdctl sysinfo` reads. The trees in tests/machines were written for these tests, with the
 * names that the kernel's drivers and device trees give to each board's sensors.
 */
#include "client/sysinfo/fields.h"
#include "tests/unit/unit.h"

#include <errno.h>
#include <ftw.h>
#include <semaphore.h>
#include <sys/stat.h>
#include <unistd.h>

#define MACHINES TESTS_DIR "/machines/"

static struct machine machine;
static struct fields fields;
static char error[FIELD_ERROR_SIZE], warnings[4096];
static sem_t server_answers;
static bool is_root_an_image;
static char tree[32];

/* df shows 45% for this: 400 used and 501 available, with the rest reserved. */
static int stat_disk(const char *path, struct statvfs *usage)
{
	if (!strcmp(path, "/mnt/nas"))
		sem_wait(&server_answers);
	*usage = (struct statvfs){ .f_blocks = 1000, .f_bfree = 600, .f_bavail = 501 };
	if (!strcmp(path, "/data"))
		*usage = (struct statvfs){ .f_blocks = 4000, .f_bfree = 3000, .f_bavail = 3000 };
	if (!strcmp(path, "/") && is_root_an_image)
		*usage = (struct statvfs){ .f_blocks = 9000, .f_flag = ST_RDONLY };
	usage->f_frsize = 4096;
	errno = ENOENT;
	return strcmp(path, "/missing") ? 0 : -1;
}

static void warn(const char *text)
{
	string_append(warnings, sizeof(warnings), "%s\n", text);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk)
{
	return remove(path);
}

static void remove_tree(void)
{
	if (*tree)
		nftw(tree, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
	*tree = '\0';
}

/* Writes a file of a machine that exists only for this test, whose root is `tree`. */
static void put(const char *name, const char *text)
{
	char path[256];

	if (!*tree)
		ck_assert(
			mkdtemp(memcpy(tree, "/tmp/lcdmux-XXXXXX", sizeof("/tmp/lcdmux-XXXXXX"))));
	snprintf(path, sizeof(path), "%s/%s", tree, name);
	for (char *slash = path + 1; (slash = strchr(slash, '/')); *slash++ = '/') {
		*slash = '\0';
		mkdir(path, 0700);
	}
	FILE *file = fopen(path, "w");

	fputs(text, file);
	fclose(file);
}

static bool parse(const char *root, const char *list)
{
	static char text[256], *words[MAX_FIELDS + 1];
	int count = 0;

	fields_clear(&fields);
	*warnings = '\0';
	machine = (struct machine){ root, stat_disk, warn, { "wlan0", "192.168.1.20" }, 1000 };
	machine.thread_wait_ms = -1;
	snprintf(text, sizeof(text), "%s", list);
	for (char *word = strtok(text, " "); word; word = strtok(NULL, " "))
		words[count++] = word;
	machine.interval_ms = 2000;
	return fields_parse(&fields, words, count, &machine, error);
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

START_TEST(a_list_of_names_has_only_whole_ones)
{
	char list[8] = " lo";

	append_word(list, sizeof(list), "eth0");
	append_word(list, sizeof(list), "wg0");
	ck_assert_str_eq(list, " lo wg0");
}
END_TEST

static const char *const mistakes[][2] = {
	{ "cpu ram",
	  "unknown field ram; there are: host ip[:INTERFACE] cpu temp[:NAME] mem disk[:PATH] load "
	  "net[:INTERFACE] uptime clock[:12] date power text:WORDS file:PATH exec:COMMAND" },
	{ "cpu:0", "unknown field cpu:0" },
	{ "RAM=ram", "unknown field RAM=ram" },
	{ "clock:13", "clock[:12]" },
	{ "exec", "exec:COMMAND" },
	{ "disk:", "disk[:PATH]" },
	{ "cpu --priority=clock", "put --priority=clock before the fields" },
	{ "ip ip ip ip ip ip ip ip ip ip ip ip ip ip ip ip ip", "at most 16 fields" },
};

START_TEST(a_mistake_gets_a_list_of_what_there_is)
{
	ck_assert(!parse(MACHINES "pi", mistakes[_i][0]));
	ASSERT_CONTAINS(error, mistakes[_i][1]);
}
END_TEST

static const char *const absent[][3] = {
	{ "disk:/missing", "/missing ?|",
	  "disk:/missing: No such file or directory; the disks are mounted at: / /boot/firmware "
	  "/mnt/nas\n" },
	{ "disk:/dev/sdz9", "/sdz9 ?|",
	  "disk:/dev/sdz9: it is not mounted; the disks are mounted at: / /boot/firmware "
	  "/mnt/nas\n" },
	{ "VPN=net:wg0", "VPN ?|",
	  "net:wg0: there is no such interface now; there are: lo eth0 wlan0\n" },
	{ "ip:no-such0", "no-such0 ?|",
	  "ip:no-such0: there is no such interface now; there are: lo eth0 wlan0\n" },
	{ "temp:nvme", "nvme ?|",
	  "temp:nvme: there is no such temperature now; temp:NAME takes one of: cpu-thermal "
	  "rpi_volt\n" },
	{ "power", "Power ?|",
	  "power: there is no rpi_volt sensor, which only a Raspberry Pi has\n" },
	{ "file:/no/such", "?|",
	  "file:/no/such: cannot read a line of text: No such file or directory\n" },
	{ "file:/dev/null", "?|",
	  "file:/dev/null: cannot read a line of text: No data available\n" },
};

START_TEST(what_is_absent_is_unknown_and_is_logged_once)
{
	ck_assert(parse(MACHINES "pi", absent[_i][0]));
	machine.network_version = 1;
	for (int hour = 0; hour < 3; hour++, machine.now_ms += 3600000)
		ck_assert_str_eq(sample(), absent[_i][1]);
	ASSERT_CONTAINS(warnings, absent[_i][2]);
	ck_assert_ptr_eq(strchr(warnings, '\n'), strrchr(warnings, '\n'));
}
END_TEST

START_TEST(a_machine_without_sensors_says_so)
{
	put("proc/version", "");
	ck_assert(parse(tree, "temp:nvme"));
	sample();
	ASSERT_CONTAINS(warnings, "this machine has no sensors");
}
END_TEST

START_TEST(an_interface_that_goes_again_an_hour_later_is_logged_again)
{
	put("proc/net/dev", "");
	ck_assert(parse(tree, "net:usb0"));
	sample();
	put("proc/net/dev", "  usb0: 1 0 0 0 0 0 0 0 2 0 0 0 0 0 0 0\n");
	sample();
	put("proc/net/dev", "");
	*warnings = '\0';
	machine.now_ms += 3600000;
	sample();
	ASSERT_CONTAINS(warnings, "there is no such interface");
}
END_TEST

/*
 * Each row has a board's zones in the order of its device tree, as the file of Linux 6.1 that is
 * named gives them, or as a driver registers them. The one with * is to be shown.
 */
static const char *const boards[][2] = {
	{ "rk3288.dtsi", "reserve-thermal *cpu-thermal gpu-thermal" },
	{ "tegra30-asus-nexus7-grouper-common.dtsi", "skin-thermal *cpu-thermal" },
	{ "tegra124-nyan.dtsi, tegra124.dtsi", "cpu-skin-thermal *cpu-thermal mem-thermal" },
	{ "tegra30.dtsi", "*tsensor0-thermal tsensor1-thermal" },
	{ "juno-base.dtsi", "pmic *soc big-cluster little-cluster gpu0 gpu1" },
	{ "exynos5433-tmu.dtsi",
	  "*atlas0-thermal atlas1-thermal g3d-thermal apollo-thermal isp-thermal" },
	{ "fsl-ls1043a.dtsi", "ddr-controller serdes fman *core-cluster sec" },
	{ "fsl-lx2160a.dtsi", "*cluster6-7 ddr-cluster5 wriop" },
	{ "armada-ap80x.dtsi", "ap-thermal-ic *ap-thermal-cpu0 ap-thermal-cpu1" },
	{ "ste-href.dtsi, hi3660.dtsi", "battery-thermal *cls0-thermal" },
	{ "pm8150.dtsi, sc7180-trogdor.dtsi, r8a774a1.dtsi",
	  "pm8150-thermal charger-thermal gpu-thermal *sensor1-thermal" },
	{ "meson-g12-common.dtsi, with its CPU zone off", "*ddr-thermal" },
	{ "imx6qdl-vicut1.dtsi, imx_thermal.c", "chassis-thermal *imx_thermal_zone" },
	{ "kirkwood_thermal.c", "*kirkwood_thermal" },
	{ "armada_thermal.c", "*f10e4078.thermal" },
	{ "x86_pkg_temp_thermal.c", "acpitz iwlwifi_1 pch_skylake *x86_pkg_temp" },
	{ "acpi/thermal.c, iwlwifi, mt7915, axp20x_battery.c",
	  "acpitz iwlwifi_1 mt7915_phy0 axp20x-battery mlxsw" },
};

START_TEST(the_cpus_zone_is_chosen_on_each_board)
{
	char zones[128], path[64];
	int number = 0;

	snprintf(zones, sizeof(zones), "%s", boards[_i][1]);
	for (char *zone = strtok(zones, " "); zone; zone = strtok(NULL, " "), number++) {
		snprintf(path, sizeof(path), "sys/class/thermal/thermal_zone%d/type", number);
		put(path, zone + (*zone == '*'));
		snprintf(path, sizeof(path), "sys/class/thermal/thermal_zone%d/temp", number);
		put(path, *zone == '*' ? "61000\n" : "30000\n");
	}
	ck_assert(parse(tree, "temp"));
	ck_assert_str_eq(sample(), strchr(boards[_i][1], '*') ? "Temp 61°C|" : "");
	ck_assert_int_eq(!*warnings, strstr(boards[_i][1], "cpu") ||
					     strstr(boards[_i][1], "cluster") ||
					     strstr(boards[_i][1], "x86"));
}
END_TEST

START_TEST(hwmon_devices_are_found_by_name_with_any_first_input)
{
	put("sys/class/hwmon/hwmon0/name", "lm75\n");
	put("sys/class/hwmon/hwmon0/temp1_input", "-400\n");
	put("sys/class/hwmon/hwmon1/name", "cpu_fan\n");
	put("sys/class/hwmon/hwmon2/name", _i ? "coretemp\n" : "scpi_sensors\n");
	put("sys/class/hwmon/hwmon2/temp2_input", "100000\n");
	put("sys/class/hwmon/hwmon3/name", "ddr_thermal\n");
	put("sys/class/hwmon/hwmon3/temp1_input", "-600\n");
	ck_assert(parse(tree, "temp Air=temp:LM75 temp:ddr-thermal temp:hwmon2 temp:lm7"));
	ck_assert_str_eq(sample(), "Temp 100°C|Air 0°C|ddr-thermal -1°C|hwmon2 100°C|lm7 ?|");
	machine.uses_fahrenheit = true;
	ck_assert_str_eq(sample(), "Temp 212°F|Air 31°F|ddr-thermal 31°F|hwmon2 212°F|lm7 ?|");
}
END_TEST

START_TEST(low_voltage_is_noticed_between_samples_and_remembered)
{
	const char *alarm = "sys/class/hwmon/hwmon1/in0_lcrit_alarm";
	struct pollfd fds[FDS_PER_FIELD * MAX_FIELDS];

	put("sys/class/hwmon/hwmon1/name", "rpi_volt\n");
	put("sys/devices/platform/soc/soc:firmware/get_throttled", "50005\n");
	put(alarm, "0\n");
	ck_assert(parse(tree, "power"));
	ck_assert_str_eq(sample(), "Power OK|");
	ck_assert(fields_list_fds(&fields, fds) == 1 && fds[0].events == POLLPRI);
	put(alarm, "1\n");
	fields_update_text(&fields, &machine);
	ck_assert_str_eq(fields.field[0].text, "LOW");
	put(alarm, "0\n");
	ck_assert_str_eq(sample(), "Power was low|");
	put(alarm, "");
	ck_assert_str_eq(sample(), "Power ?|");
	ck_assert_uint_eq(fields_list_fds(&fields, fds), 0);
}
END_TEST

START_TEST(a_file_with_a_progress_meter_shows_its_last_state)
{
	char meter[10000] = "", word[64];

	for (int step = 0; step <= 999; step++)
		string_append(meter, sizeof(meter), "\rStep %d", step);
	put("log", meter);
	snprintf(word, sizeof(word), "file:%s/log", tree);
	ck_assert(parse(tree, word));
	ck_assert_str_eq(sample(), "Step 999|");
}
END_TEST

/* The search reads the name of every hwmon device, which is too much for each sample. */
START_TEST(a_missing_voltage_sensor_is_looked_for_once_a_minute)
{
	put("sys/class/hwmon/hwmon0/name", "cpu_thermal\n");
	ck_assert(parse(tree, "power"));
	ck_assert_str_eq(sample(), "Power ?|");
	put("sys/class/hwmon/hwmon1/name", "rpi_volt\n");
	put("sys/class/hwmon/hwmon1/in0_lcrit_alarm", "0\n");
	for (int seconds = 2; seconds < 60; seconds += 2)
		ck_assert_str_eq(sample(), "Power ?|");
	ck_assert_str_eq(sample(), "Power OK|");
}
END_TEST

START_TEST(the_date_and_both_clocks_are_local)
{
	setenv("TZ", "XXX-3", true);
	ck_assert(parse(MACHINES "pi", "date clock clock:12"));
	machine.wall_time = 1797890700; /* 2026-12-21 22:05 UTC */
	ck_assert_str_eq(sample(), "2026-12-22|01:05|1:05 AM|");
	machine.wall_time += 11 * 3600L;
	ck_assert_str_eq(sample(), "2026-12-22|12:05|12:05 PM|");
	unsetenv("TZ");
}
END_TEST

START_TEST(the_cache_of_zfs_is_available_above_its_least)
{
	put("proc/meminfo", "MemTotal: 1000000 kB\nMemFree: 1 kB\nMemAvailable: 60000 kB\n");
	put("proc/spl/kstat/zfs/arcstats",
	    "name type data\nc   4 1\nc_min   4 102400000\nsize   4 716800000\nhdr_size 4 9\n");
	ck_assert(parse(tree, "mem"));
	ck_assert_str_eq(sample(), "Mem 34%|");
	put("proc/spl/kstat/zfs/arcstats", "name type data\nc_min   4 102400000\nsize   4 1000\n");
	ck_assert_str_eq(sample(), "Mem 94%|");
}
END_TEST

#define ROOT_MOUNT "/dev/sda1 / ext4 rw 0 0\n"

START_TEST(a_disk_has_a_figure_only_while_it_is_mounted)
{
	put("etc/fstab", "# comment\nUUID=1 / ext4 defaults 0 1\nUUID=2 /vault/ ext4 nofail 0 2\n");
	put("proc/mounts", ROOT_MOUNT "/dev/md0 /data ext4 rw 0 0\n");
	ck_assert(parse(tree, "disk:/data/films disk:/dev/md0 disk:/vault/a disk:/database"));
	ck_assert_str_eq(sample(), "/films 45%|/md0 25%|/a ?|/database 45%|");
	put("proc/mounts", ROOT_MOUNT "/dev/sdb1 /vault ext4 rw 0 0\n");
	ck_assert_str_eq(sample(), "/films 45%|/md0 25%|/a 45%|/database 45%|");
	machine.now_ms += 10000;
	ck_assert_str_eq(sample(), "/films ?|/md0 ?|/a 45%|/database 45%|");
	put("proc/mounts", ROOT_MOUNT "/dev/md0 /data ext4 rw 0 0\n");
	ASSERT_CONTAINS(sample(), "/films 45%|/md0 25%|");
}
END_TEST

START_TEST(a_root_that_is_an_image_gives_way_to_the_largest_writable_disk)
{
	is_root_an_image = true;
	put("proc/mounts",
	    _i ? "/dev/root / squashfs ro 0 0\n/dev/sda1 /boot vfat ro 0 0\nubi0:data /data ubifs "
		 "ro 0 0\n/dev/sda3 /var ext4 rw 0 0\nnas:/x /mnt/nas nfs4 rw 0 0\n"
	       : ROOT_MOUNT "/dev/md0 /data ext4 rw 0 0\n");
	ck_assert(parse(tree, "disk disk:/"));
	ck_assert_str_eq(sample(), _i ? "Disk 25%|Disk 100%|" : "Disk 100%|Disk 100%|");
	is_root_an_image = false;
}
END_TEST

static const char *const file_texts[][2] = {
	{ "\n  62 % \r\nsecond\n", "62 %|" },
	{ "\033[1;31mDOWN\033[0m", "DOWN|" },
	{ "10%\r50%\r", "50%|" },
	{ "\xef\xbb\xbfgröße", "größe|" },
	{ " \n", "?|" },
};

START_TEST(a_files_first_line_is_cleaned_up_as_a_message_is)
{
	char word[64];

	put("value", file_texts[_i][0]);
	snprintf(word, sizeof(word), "file:%s/value", tree);
	ck_assert(parse(tree, word));
	ck_assert_str_eq(sample(), file_texts[_i][1]);
	ck_assert(!remove(word + strlen("file:")) && !mkfifo(word + strlen("file:"), 0600));
	ck_assert_str_eq(sample(), "?|");
}
END_TEST

START_TEST(a_hung_mount_stalls_nothing_else_and_may_recover)
{
	sem_init(&server_answers, 0, 0);
	ck_assert(parse(MACHINES "pi", "disk:/mnt/nas disk mem"));
	machine.thread_wait_ms = 0;
	for (int i = 0; i < 100; i++)
		ASSERT_CONTAINS(sample(), "/nas ?|");
	while (!strstr(sample(), "Disk 45%|Mem 25%|"))
		continue;
	sem_post(&server_answers);
	while (!strstr(sample(), "/nas 45%|"))
		continue;
	machine.now_ms += 10000;
	ASSERT_CONTAINS(sample(), "/nas 45%|");
	ASSERT_CONTAINS(sample(), "/nas ?|");
	sem_post(&server_answers);
}
END_TEST

static void clear_fields(void)
{
	fields_clear(&fields);
}

void add_sysinfo_tests(TCase *tests)
{
	tcase_add_loop_test(tests, each_board_gives_its_own_figures, 0, COUNT(readings));
	tcase_add_test(tests, rates_come_from_two_samples_and_survive_a_reset_counter);
	tcase_add_test(tests, a_sensor_that_comes_late_is_found_within_a_minute);
	tcase_add_test(tests, a_list_of_names_has_only_whole_ones);
	tcase_add_loop_test(tests, a_mistake_gets_a_list_of_what_there_is, 0, COUNT(mistakes));
	tcase_add_checked_fixture(tests, NULL, remove_tree);
	tcase_add_checked_fixture(tests, NULL, clear_fields);
	tcase_add_test(tests, an_interface_that_goes_again_an_hour_later_is_logged_again);
	tcase_add_test(tests, a_machine_without_sensors_says_so);
	tcase_add_loop_test(tests, what_is_absent_is_unknown_and_is_logged_once, 0, COUNT(absent));
	tcase_add_loop_test(tests, the_cpus_zone_is_chosen_on_each_board, 0, COUNT(boards));
	tcase_add_loop_test(tests, hwmon_devices_are_found_by_name_with_any_first_input, 0, 2);
	tcase_add_test(tests, low_voltage_is_noticed_between_samples_and_remembered);
	tcase_add_test(tests, a_file_with_a_progress_meter_shows_its_last_state);
	tcase_add_test(tests, a_missing_voltage_sensor_is_looked_for_once_a_minute);
	tcase_add_test(tests, the_date_and_both_clocks_are_local);
	tcase_add_test(tests, the_cache_of_zfs_is_available_above_its_least);
	tcase_add_test(tests, a_disk_has_a_figure_only_while_it_is_mounted);
	tcase_add_loop_test(tests, a_root_that_is_an_image_gives_way_to_the_largest_writable_disk,
			    0, 2);
	tcase_add_loop_test(tests, a_files_first_line_is_cleaned_up_as_a_message_is, 0,
			    COUNT(file_texts));
	tcase_add_test(tests, a_hung_mount_stalls_nothing_else_and_may_recover);
}
