#include "client/sysinfo/fields.h"

#include "client/sysinfo/disk.h"
#include "client/sysinfo/sensor.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define UNKNOWN "?"
#define SENSOR_SEARCH_MS 60000 /* a sensor's driver may be loaded after we start */
#define DISK_PERIOD_MS 10000   /* asking wakes a thread, and perhaps a file server */
#define DISK_WAIT_MS 50
#define FIRST_DISK_WAIT_MS 250

#define SET_TEXT(field, ...) snprintf((field)->text, sizeof((field)->text), __VA_ARGS__)

static void set_percent(struct field *field, double percent)
{
	field->level = percent < 0 ? 0 : percent;
	if (percent > 100)
		field->level = 100;
	SET_TEXT(field, "%.0f%%", field->level);
}

/*
 * Keeps two counters for the next call, and replaces them with their growth since the last. Returns
 * false if that is unknown.
 */
static bool take_growth(struct field *field, double counters[2])
{
	bool known = field->has_counters;

	for (int i = 0; i < 2; i++) {
		double now = counters[i];

		counters[i] -= field->counters[i];
		field->counters[i] = now;
		known = known && counters[i] >= 0;
	}
	field->has_counters = true;
	return known;
}

static void read_host(struct field *field, const struct machine *machine)
{
	char name[FIELD_TEXT_SIZE];

	if (machine_read(machine, "/proc/sys/kernel/hostname", name, sizeof(name)))
		SET_TEXT(field, "%.*s", (int)strcspn(name, ".\n"), name);
}

static void read_ip(struct field *field, const struct machine *machine)
{
	SET_TEXT(field, "%s", *machine->route.address ? machine->route.address : "no network");
}

/* The columns after `steal` are the time of guests, which `user` and `nice` include. */
static void read_cpu(struct field *field, const struct machine *machine)
{
	enum { IDLE = 3, IOWAIT = 4, COLUMNS = 8 };
	char text[256], *at = text + strlen("cpu");
	double ticks[2] = { 0 }; /* busy, and all */

	if (!machine_read(machine, "/proc/stat", text, sizeof(text)) ||
	    strncmp(text, "cpu ", 4) != 0)
		return;
	for (int column = 0; column < COLUMNS; column++) {
		double count = (double)strtoull(at, &at, 10);

		ticks[0] += column == IDLE || column == IOWAIT ? 0 : count;
		ticks[1] += count;
	}
	if (take_growth(field, ticks) && ticks[1] > 0)
		set_percent(field, 100 * ticks[0] / ticks[1]);
}

static void read_temp(struct field *field, const struct machine *machine)
{
	double thousandths;
	bool found = *field->source && machine_read_number(machine, field->source, &thousandths);

	if (!found && machine->now_ms >= field->due_ms) {
		sensor_find(machine, field->source);
		field->due_ms = machine->now_ms + SENSOR_SEARCH_MS;
		found = *field->source && machine_read_number(machine, field->source, &thousandths);
	}
	field->is_absent = !*field->source;
	if (found) {
		field->level = thousandths / 1000;
		SET_TEXT(field, "%.0f°C", field->level);
	}
}

static double number_after(const char *text, const char *key)
{
	const char *line = strstr(text, key);

	return line ? (double)strtoull(line + strlen(key), NULL, 10) : -1;
}

static void read_mem(struct field *field, const struct machine *machine)
{
	char text[256];

	machine_read(machine, "/proc/meminfo", text, sizeof(text));
	double total = number_after(text, "MemTotal:"),
	       available = number_after(text, "MemAvailable:");

	if (total > 0 && available >= 0)
		set_percent(field, 100 - 100 * available / total);
}

static void ask_disk(struct field *field, const struct machine *machine, int wait_ms)
{
	field->disk_percent = disk_percent_used(field->disk, wait_ms);
	field->due_ms = field->disk_percent < 0 ? 0 : machine->now_ms + DISK_PERIOD_MS;
}

/* The label is the end of the path, as in /data for /mnt/data/. */
static bool prepare_disk(struct field *field, const struct machine *machine, char *error)
{
	const char *path = field->argument ? field->argument : "/";
	size_t end = strlen(path), start;

	while (end && path[end - 1] == '/')
		end--;
	for (start = end ? end - 1 : 0; start && path[start] != '/';)
		start--;
	if (end)
		snprintf(field->label, sizeof(field->label), "%.*s", (int)(end - start),
			 path + start);
	if (!(field->disk = disk_new(machine, path))) {
		snprintf(error, FIELD_ERROR_SIZE, "cannot watch %.200s: %s", path, strerror(errno));
		return false;
	}
	ask_disk(field, machine, FIRST_DISK_WAIT_MS);
	int problem = -field->disk_percent;

	/* Other errors come from a mount that is there, and may recover. */
	if (problem != ENOENT && problem != ENOTDIR && problem != EACCES && problem != ENAMETOOLONG)
		return true;
	snprintf(error, FIELD_ERROR_SIZE, "disk:%.200s: %s; the disks are mounted at:", path,
		 strerror(problem));
	machine_list_mounts(machine, error, FIELD_ERROR_SIZE);
	return false;
}

static void read_disk(struct field *field, const struct machine *machine)
{
	if (machine->now_ms >= field->due_ms)
		ask_disk(field, machine, DISK_WAIT_MS);
	if (field->disk_percent >= 0)
		set_percent(field, field->disk_percent);
}

static void read_load(struct field *field, const struct machine *machine)
{
	double load;

	if (!machine_read_number(machine, "/proc/loadavg", &load))
		return;
	field->level = load;
	SET_TEXT(field, "%.*f", (load < 9.995) + (load < 99.95), load);
}

static bool prepare_net(struct field *field, const struct machine *machine, char *error)
{
	double bytes[2];

	if (!field->argument)
		return true;
	snprintf(field->label, sizeof(field->label), "%s", field->argument);
	if (machine_traffic(machine, field->argument, bytes))
		return true;
	snprintf(error, FIELD_ERROR_SIZE,
		 "there is no interface %.200s; there are:", field->argument);
	machine_list_interfaces(machine, error, FIELD_ERROR_SIZE);
	return false;
}

/* Writes at most four characters, such as 512B, 1.2k or 34M. */
static void format_rate(double bytes, char *text, size_t size)
{
	const char *unit = "BkMGT";

	for (; bytes >= 999.5 && unit[1]; unit++)
		bytes /= 1000;
	snprintf(text, size, "%.*f%c", *unit != 'B' && bytes < 9.95, bytes, *unit);
}

static void read_net(struct field *field, const struct machine *machine)
{
	const char *interface = field->argument ? field->argument : machine->route.interface;
	double bytes[2], seconds = (double)(machine->now_ms - field->read_at_ms) / 1000;
	char rates[2][16];

	field->has_counters = field->has_counters && !strcmp(field->source, interface);
	snprintf(field->source, sizeof(field->source), "%s", interface);
	field->read_at_ms = machine->now_ms;
	if (!machine_traffic(machine, interface, bytes)) {
		field->has_counters = false;
	} else if (take_growth(field, bytes) && seconds > 0) {
		for (int i = 0; i < 2; i++)
			format_rate(bytes[i] / seconds, rates[i], sizeof(rates[i]));
		field->level = (bytes[0] + bytes[1]) / seconds;
		SET_TEXT(field, "↓%s ↑%s", rates[0], rates[1]);
	}
}

static void read_uptime(struct field *field, const struct machine *machine)
{
	double seconds;

	if (!machine_read_number(machine, "/proc/uptime", &seconds))
		return;
	long minutes = (long)(seconds / 60), hours = minutes / 60;

	if (hours >= 24)
		SET_TEXT(field, "up %ldd %ldh", hours / 24, hours % 24);
	else if (hours)
		SET_TEXT(field, "up %ldh %ldm", hours, minutes % 60);
	else
		SET_TEXT(field, "up %ldm", minutes);
}

static void read_clock(struct field *field, const struct machine *machine)
{
	struct timespec now;
	struct tm local;

	tzset(); /* the time zone may have been changed */
	clock_gettime(CLOCK_REALTIME, &now);
	if (localtime_r(&now.tv_sec, &local))
		SET_TEXT(field, "%02d:%02d", local.tm_hour, local.tm_min);
}

static const struct field_type types[] = {
	{ "host", .read = read_host },
	{ "ip", .read = read_ip, .may_wrap = true },
	{ "cpu", "CPU", "CPU", read_cpu, 4, .has_bar = true, .has_graph = true, .top = 100 },
	{ "temp", "Temp", "T", read_temp, 4, .has_graph = true, .bottom = 20, .top = 90 },
	{ "mem", "Mem", "Mem", read_mem, 4, .has_bar = true },
	{ "disk", "Disk", "Dsk", read_disk, 4, .has_bar = true, .argument_name = "PATH",
	  .prepare = prepare_disk },
	{ "load", "Load", "Ld", read_load, 4, .has_graph = true, .top_grows = true, .top = 1 },
	{ "net", "Net", "Net", read_net, 11, .has_graph = true, .top_grows = true, .may_wrap = true,
	  .top = 10000, .argument_name = "INTERFACE", .prepare = prepare_net },
	{ "uptime", .read = read_uptime, .may_wrap = true },
	{ "clock", .read = read_clock },
};

#define TYPE_COUNT (sizeof(types) / sizeof(types[0]))

static const struct field_type *find_type(const char *word, const char **argument)
{
	size_t length = strcspn(word, ":");

	*argument = word[length] ? word + length + 1 : NULL;
	for (const struct field_type *type = types; type < types + TYPE_COUNT; type++)
		if (!strncasecmp(type->name, word, length) && !type->name[length])
			return !*argument || (type->argument_name && **argument) ? type : NULL;
	return NULL;
}

static void explain_unknown(const char *word, char *error)
{
	if (*word == '-') {
		snprintf(error, FIELD_ERROR_SIZE, "put %.200s before the fields", word);
		return;
	}
	snprintf(error, FIELD_ERROR_SIZE, "unknown field %.200s; there are:", word);
	for (const struct field_type *type = types; type < types + TYPE_COUNT; type++) {
		char usage[32];

		snprintf(usage, sizeof(usage), "%s[:%s]", type->name,
			 type->argument_name ? type->argument_name : "");
		append_word(error, FIELD_ERROR_SIZE, type->argument_name ? usage : type->name);
	}
}

bool fields_parse(struct fields *fields, const struct machine *machine, char *const *words,
		  int count, char error[FIELD_ERROR_SIZE])
{
	static char *const defaults[] = { "host", "ip", "cpu", "temp", "mem", "disk" };

	if (!count) {
		words = defaults;
		count = sizeof(defaults) / sizeof(defaults[0]);
	}
	if (count > MAX_FIELDS) {
		snprintf(error, FIELD_ERROR_SIZE, "give at most %d fields", MAX_FIELDS);
		return false;
	}
	for (int i = 0; i < count; i++) {
		struct field *field = &fields->field[fields->count++];

		if (!(field->type = find_type(words[i], &field->argument))) {
			explain_unknown(words[i], error);
			return false;
		}
		if (field->type->label)
			snprintf(field->label, sizeof(field->label), "%s", field->type->label);
		if (field->type->prepare && !field->type->prepare(field, machine, error))
			return false;
	}
	return true;
}

void fields_clear(struct fields *fields)
{
	while (fields->count)
		disk_free(fields->field[--fields->count].disk);
}

static void read_field(struct field *field, const struct machine *machine)
{
	field->level = NAN;
	SET_TEXT(field, UNKNOWN);
	field->type->read(field, machine);
}

void fields_sample(struct fields *fields, const struct machine *machine)
{
	for (struct field *field = fields->field; field < fields->field + fields->count; field++) {
		read_field(field, machine);
		if (!field->type->has_graph)
			continue;
		if (field->history_count == MAX_HISTORY)
			memmove(field->history, field->history + 1,
				(size_t)--field->history_count * sizeof(*field->history));
		field->history[field->history_count++] = (float)field->level;
	}
}

void fields_update_text(struct fields *fields, const struct machine *machine)
{
	for (struct field *field = fields->field; field < fields->field + fields->count; field++)
		if (!field->type->value_width)
			read_field(field, machine);
}
