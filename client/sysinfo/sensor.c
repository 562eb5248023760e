/*
 * The temp and power fields. Sensors are found by name, as their numbers differ from board to
 * board.
 */
#include "client/sysinfo/field.h"

#include <ctype.h>
#include <dirent.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define NO_RANK INT_MAX
#define MAX_HWMON_INPUT 32

/* The best comes first. */
static const char *const cpu_names[] = {
	"x86_pkg_temp", "coretemp", "k10temp",	    "zenpower",	   "k8temp", "cpu*",
	"soc*",		"package*", "*core*",	    "*cpu*",	   "mpu*",   "tj*",
	"big*",		"cluster*", "scpi_sensors", "scmi_sensors"
};

#define CPU_NAME_COUNT ((int)(sizeof(cpu_names) / sizeof(cpu_names[0])))

/* Other parts of the same chip, which are nearly as warm. */
static const char *const chip_names[] = { "*gpu*", "g3d*", "*vpu*", "*npu*",
					  "isp*",  "ddr*", "mem*",  NULL };

/* The air and the case; radios and network chips; batteries and supplies; disks. */
static const char *const other_names[] = {
	"acpitz",	 "int3400*", "sen[0-9]*", "pch_*",  "*skin*",	 "*chassis*", "*ambient*",
	"*board*",	 "camera*",  "*wifi*",	  "*wlan*", "iwl*",	 "ath[0-9]*", "mt7[69]*",
	"*phy*",	 "*modem*",  "mlx*",	  "cxgb*",  "*bat*",	 "*charg*",   "*fuel*",
	"*gauge*",	 "bq2*",     "axp*",	  "max1*",  "sbs-*",	 "*pmic*",    "pm[0-9]*",
	"pm[mrs][0-9]*", "*choke*",  "*usb*",	  "*nvme*", "drivetemp", "*disk*",    "*hdd*",
	"*ssd*",	 NULL
};

struct sensor {
	const char *folder_name; /* such as hwmon2 */
	bool is_zone;
	char name[64], folder[MACHINE_PATH_SIZE - 32];
};

struct search {
	const struct machine *machine;
	const char *wanted; /* a name, or NULL for the CPU */
	int rank;
	char *path; /* of the best so far */
	char names[FIELD_ERROR_SIZE / 2];
};

typedef void sensor_fn(struct search *search, const struct sensor *sensor);

static void each_sensor(struct search *search, bool is_zone, sensor_fn *take)
{
	const char *class = is_zone ? "/sys/class/thermal" : "/sys/class/hwmon";
	char path[MACHINE_PATH_SIZE];
	struct dirent **entries;

	snprintf(path, sizeof(path), "%s%s", search->machine->root, class);
	int count = scandir(path, &entries, NULL, versionsort);

	for (int i = 0; i < count; i++) {
		struct sensor sensor = { entries[i]->d_name, is_zone };

		snprintf(sensor.folder, sizeof(sensor.folder), "%s/%s", class, sensor.folder_name);
		snprintf(path, sizeof(path), "%s/%s", sensor.folder, is_zone ? "type" : "name");
		if (machine_read(search->machine, path, sensor.name, sizeof(sensor.name))) {
			sensor.name[strcspn(sensor.name, "\n")] = '\0';
			take(search, &sensor);
		}
		free(entries[i]);
	}
	if (count >= 0)
		free(entries);
}

/* A zone's hwmon device has its name with underscores for dashes. */
static bool is_named(const struct sensor *sensor, const char *wanted)
{
	const char *name = sensor->name;

	if (!strcmp(wanted, sensor->folder_name))
		return true;
	for (; *name && *wanted; name++, wanted++)
		if (tolower((unsigned char)*name) != tolower((unsigned char)*wanted) &&
		    !(strchr("-_", *name) && strchr("-_", *wanted)))
			return false;
	return *name == *wanted;
}

/* An unknown zone is most likely the SoC's, whereas an unknown hwmon device may be anything. */
static int cpu_rank(const struct sensor *sensor)
{
	if (matches_any(other_names, sensor->name))
		return NO_RANK;
	for (int rank = 0; rank < CPU_NAME_COUNT; rank++)
		if (!fnmatch(cpu_names[rank], sensor->name, FNM_CASEFOLD))
			return rank;
	return sensor->is_zone ? CPU_NAME_COUNT + matches_any(chip_names, sensor->name) : NO_RANK;
}

static bool find_input(const struct machine *machine, const struct sensor *sensor,
		       char path[MACHINE_PATH_SIZE])
{
	double value;

	for (int input = 1; input <= (sensor->is_zone ? 1 : MAX_HWMON_INPUT); input++) {
		if (sensor->is_zone)
			snprintf(path, MACHINE_PATH_SIZE, "%s/temp", sensor->folder);
		else
			snprintf(path, MACHINE_PATH_SIZE, "%s/temp%d_input", sensor->folder, input);
		if (machine_read_number(machine, path, &value))
			return true;
	}
	return false;
}

/* Reading can wake a disk, so only a sensor that would be the best so far is read. */
static void take_thermometer(struct search *search, const struct sensor *sensor)
{
	char path[MACHINE_PATH_SIZE];
	int rank = cpu_rank(sensor);

	if (sensor->is_zone &&
	    strncmp(sensor->folder_name, "thermal_zone", strlen("thermal_zone")) != 0)
		return;
	append_word(search->names, sizeof(search->names), sensor->name);
	if (search->wanted)
		rank = is_named(sensor, search->wanted) ? 0 : NO_RANK;
	if (rank < search->rank && find_input(search->machine, sensor, path)) {
		search->rank = rank;
		memcpy(search->path, path, sizeof(path));
	}
}

static void find_thermometer(struct field *field, const struct machine *machine)
{
	struct search search = { machine, field->argument, NO_RANK, field->source };

	*field->source = '\0';
	each_sensor(&search, true, take_thermometer);
	each_sensor(&search, false, take_thermometer);
	if (!*search.names)
		field_warn(field, machine, "this machine has no sensors");
	else if (search.rank >= CPU_NAME_COUNT)
		field_warn(field, machine, "%s; temp:NAME takes one of:%s",
			   field->argument ? "there is no such temperature now"
					   : "no sensor is known to be the CPU's",
			   search.names);
}

void read_temp(struct field *field, const struct machine *machine)
{
	double thousandths;
	bool found = *field->source && machine_read_number(machine, field->source, &thousandths);

	if (!found && machine->now_ms >= field->due_ms) {
		find_thermometer(field, machine);
		field->due_ms = machine->now_ms + DRIVER_SEARCH_MS;
		found = *field->source && machine_read_number(machine, field->source, &thousandths);
	}
	field->is_absent = !*field->source && !field->argument;
	if (!found)
		return;
	double celsius = thousandths / 1000;
	double degrees = machine->uses_fahrenheit ? celsius * 9 / 5 + 32 : celsius;

	SET_TEXT(field, "%.0f°%c", degrees >= -0.5 && degrees <= 0 ? 0 : degrees,
		 machine->uses_fahrenheit ? 'F' : 'C');
}

static void take_voltage_alarm(struct search *search, const struct sensor *sensor)
{
	if (is_named(sensor, "rpi_volt"))
		snprintf(search->path, MACHINE_PATH_SIZE, "%s/in0_lcrit_alarm", sensor->folder);
}

/*
 * The alarm lasts for as little as two seconds, so it is watched between samples, and remembered.
 * The firmware's get_throttled remembers no better, because the hwmon driver keeps clearing it, and
 * reading it makes the kernel log a warning.
 */
void read_power(struct field *field, const struct machine *machine)
{
	char alarm[8];

	if (!*field->source && machine->now_ms >= field->due_ms) {
		each_sensor(&(struct search){ machine, .path = field->source }, false,
			    take_voltage_alarm);
		field->due_ms = machine->now_ms + DRIVER_SEARCH_MS;
	}
	if (!*field->source ||
	    !machine_read_again(machine, &field->file, field->source, alarm, sizeof(alarm))) {
		/* The file of a driver that has gone would be ready for ever. */
		kept_file_close(&field->file);
		*field->source = '\0';
		field_warn(field, machine,
			   "there is no rpi_volt sensor, which only a Raspberry Pi has");
		return;
	}
	field->is_failing = false;
	field->has_seen_low_voltage |= *alarm != '0';
	if (*alarm != '0')
		SET_TEXT(field, "LOW");
	else
		SET_TEXT(field, "%s", field->has_seen_low_voltage ? "was low" : "OK");
}
