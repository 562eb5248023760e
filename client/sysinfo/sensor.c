#include "client/sysinfo/sensor.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

/*
 * The best comes first. Any other sensor, such as acpitz, may be measuring something else: a disk,
 * the battery, or the air.
 */
static const char *const cpu_types[] = { "x86_pkg_temp", "coretemp", "k10temp",	 "zenpower",
					 "cpu*",	 "soc*",     "package*", "*core*" };

#define NOT_A_CPU ((int)(sizeof(cpu_types) / sizeof(cpu_types[0])))

static const struct sensor_class {
	const char *folder, *type_file, *value_file;
} classes[] = {
	{ "/sys/class/thermal", "type", "temp" },
	{ "/sys/class/hwmon", "name", "temp1_input" },
};

static int rank_of(const struct machine *machine, const struct sensor_class *class,
		   const char *sensor)
{
	char path[MACHINE_PATH_SIZE], type[64];
	int rank = 0;

	snprintf(path, sizeof(path), "%s/%s/%s", class->folder, sensor, class->type_file);
	machine_read(machine, path, type, sizeof(type));
	type[strcspn(type, "\n")] = '\0';
	while (rank < NOT_A_CPU && fnmatch(cpu_types[rank], type, FNM_CASEFOLD))
		rank++;
	return rank;
}

static void search_class(const struct machine *machine, const struct sensor_class *class,
			 int *best_rank, char best[MACHINE_PATH_SIZE])
{
	char path[MACHINE_PATH_SIZE];
	struct dirent **sensors;
	double value;

	snprintf(path, sizeof(path), "%s%s", machine->root, class->folder);
	int count = scandir(path, &sensors, NULL, versionsort);

	for (int i = 0; i < count; i++) {
		int rank = rank_of(machine, class, sensors[i]->d_name);

		snprintf(path, sizeof(path), "%s/%s/%s", class->folder, sensors[i]->d_name,
			 class->value_file);
		if (rank < *best_rank && machine_read_number(machine, path, &value)) {
			*best_rank = rank;
			memcpy(best, path, sizeof(path));
		}
		free(sensors[i]);
	}
	if (count >= 0)
		free(sensors);
}

void sensor_find(const struct machine *machine, char path[MACHINE_PATH_SIZE])
{
	int best_rank = NOT_A_CPU;

	*path = '\0';
	for (size_t i = 0; i < sizeof(classes) / sizeof(classes[0]); i++)
		search_class(machine, &classes[i], &best_rank, path);
}
