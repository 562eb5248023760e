/* --probe: looks for panels, and prints a config section to paste. It writes to no device. */
#ifndef APP_PROBE_H
#define APP_PROBE_H

#include "util/base.h"

#include <stdio.h>

/* bus is an I2C adapter's path, name or number, or NULL. */
int probe(const char *bus, FILE *out, struct problem *problem);

#endif
