/* --probe: looks for panels, and prints a config section to paste. It writes to no device. */
#ifndef APP_PROBE_H
#define APP_PROBE_H

#include "util/base.h"

#include <stdio.h>

/*
 * bus is the path, name or number of the I2C adapter to scan, or NULL to list only the GPIO chips.
 * Prints to out. Returns 0, or -1 and sets failure if the adapter cannot be opened.
 */
int probe(const char *bus, FILE *out, struct failure *failure);

#endif
