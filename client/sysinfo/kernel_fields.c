/* The fields that come straight from /proc, the network and the clock. */
#include "client/sysinfo/field.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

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

void read_host(struct field *field, const struct machine *machine)
{
	char name[FIELD_TEXT_SIZE];

	if (machine_read_again(machine, &field->file, "/proc/sys/kernel/hostname", name,
			       sizeof(name)))
		SET_TEXT(field, "%.*s", (int)strcspn(name, ".\n"), name);
}

/* Warns if an interface that the user has named is not there. */
static bool read_traffic(struct field *field, const struct machine *machine, const char *interface,
			 double bytes[2])
{
	char list[FIELD_ERROR_SIZE] = "";

	if (machine_traffic(machine, interface, bytes)) {
		field->is_failing = false;
		return true;
	}
	if (field->argument && !field_is_quiet(field, machine)) {
		machine_list_interfaces(machine, list, sizeof(list));
		field_warn(field, machine, "there is no such interface now; there are:%s", list);
	}
	return false;
}

void read_ip(struct field *field, const struct machine *machine)
{
	struct route route;

	if (!field->argument) {
		SET_TEXT(field, "%s",
			 *machine->route.address ? machine->route.address : "no network");
		return;
	}
	if (field->network_version != machine->network_version) {
		field->network_version = machine->network_version;
		route_find(&route, field->argument);
		memcpy(field->source, route.address, sizeof(route.address));
		read_traffic(field, machine, field->argument, field->counters);
	}
	if (*field->source)
		SET_TEXT(field, "%.*s", INET6_ADDRSTRLEN, field->source);
}

/* The columns after `steal` are the time of guests, which `user` and `nice` include. */
void read_cpu(struct field *field, const struct machine *machine)
{
	enum { IDLE = 3, IOWAIT = 4, COLUMNS = 8 };
	char text[256], *at = text + strlen("cpu");
	double ticks[2] = { 0 }; /* busy, and all */

	if (!machine_read_again(machine, &field->file, "/proc/stat", text, sizeof(text)) ||
	    strncmp(text, "cpu ", 4) != 0)
		return;
	for (int column = 0; column < COLUMNS; column++) {
		double count = (double)strtoull(at, &at, 10);

		ticks[0] += column == IDLE || column == IOWAIT ? 0 : count;
		ticks[1] += count;
	}
	if (take_growth(field, ticks) && ticks[1] > 0)
		field_set_percent(field, 100 * ticks[0] / ticks[1]);
}

static double number_after(const char *text, const char *key)
{
	const char *line = strstr(text, key);

	return line ? (double)strtoull(line + strlen(key), NULL, 10) : -1;
}

/* The value in a row of ZFS's statistics follows the name and a digit for its type. */
static double arc_number(const char *text, const char *name)
{
	const char *line = strstr(text, name);
	char *value;

	return line && strtol(line + strlen(name), &value, 10) ? strtod(value, NULL) : 0;
}

/* ZFS gives its cache back on demand, down to c_min, but the kernel counts all of it as used. */
static double spare_arc_kb(struct field *field, const struct machine *machine)
{
	char text[4096];

	if (machine->now_ms < field->due_ms)
		return 0;
	if (!machine_read(machine, "/proc/spl/kstat/zfs/arcstats", text, sizeof(text)))
		field->due_ms = machine->now_ms + DRIVER_SEARCH_MS;
	return MAX(0, arc_number(text, "\nsize ") - arc_number(text, "\nc_min ")) / 1024;
}

void read_mem(struct field *field, const struct machine *machine)
{
	char text[256];

	machine_read_again(machine, &field->file, "/proc/meminfo", text, sizeof(text));
	double total = number_after(text, "MemTotal:"),
	       available = number_after(text, "MemAvailable:");

	if (total > 0 && available >= 0)
		field_set_percent(field,
				  100 - 100 * (available + spare_arc_kb(field, machine)) / total);
}

void read_load(struct field *field, const struct machine *machine)
{
	double load;

	if (!machine_read_number(machine, "/proc/loadavg", &load))
		return;
	SET_TEXT(field, "%.*f", (load < 9.995) + (load < 99.95), load);
}

/* Writes at most four characters, such as 512B, 1.2k or 34M. */
static void format_rate(double bytes, char *text, size_t size)
{
	const char *unit = "BkMGT";

	for (; bytes >= 999.5 && unit[1]; unit++)
		bytes /= 1000;
	snprintf(text, size, "%.*f%c", *unit != 'B' && bytes < 9.95, bytes, *unit);
}

void read_net(struct field *field, const struct machine *machine)
{
	const char *interface = field->argument ? field->argument : machine->route.interface;
	double bytes[2], seconds = (double)(machine->now_ms - field->read_at_ms) / 1000;
	char rates[2][16];

	field->has_counters = field->has_counters && !strcmp(field->source, interface);
	snprintf(field->source, sizeof(field->source), "%s", interface);
	field->read_at_ms = machine->now_ms;
	if (!read_traffic(field, machine, interface, bytes)) {
		field->has_counters = false;
	} else if (take_growth(field, bytes) && seconds > 0) {
		for (int i = 0; i < 2; i++)
			format_rate(bytes[i] / seconds, rates[i], sizeof(rates[i]));
		field->level = (bytes[0] + bytes[1]) / seconds;
		SET_TEXT(field, "↓%s ↑%s", rates[0], rates[1]);
	}
}

void read_uptime(struct field *field, const struct machine *machine)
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

static void set_time(struct field *field, const struct machine *machine, const char *format)
{
	struct tm local;
	char text[32];

	tzset(); /* the time zone may have been changed */
	if (localtime_r(&machine->wall_time, &local) &&
	    strftime(text, sizeof(text), format, &local))
		SET_TEXT(field, "%s", text);
}

void read_clock(struct field *field, const struct machine *machine)
{
	set_time(field, machine,
		 field->argument && !strcmp(field->argument, "12") ? "%-I:%M %p" : "%H:%M");
}

void read_date(struct field *field, const struct machine *machine)
{
	set_time(field, machine, "%F");
}
