/* Finds the CPU's temperature sensor by its type, since the numbers differ from board to board. */
#ifndef CLIENT_SYSINFO_SENSOR_H
#define CLIENT_SYSINFO_SENSOR_H

#include "client/sysinfo/machine.h"

/*
 * Sets path to the file that holds the temperature in thousandths of a degree, for machine_read().
 * It is empty if there is no such sensor.
 */
void sensor_find(const struct machine *machine, char path[MACHINE_PATH_SIZE]);

#endif
