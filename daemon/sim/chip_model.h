/* How a simulated module's controllers behave. Each family has one record, and a row in
 * sim_module.c. */
#ifndef SIM_CHIP_MODEL_H
#define SIM_CHIP_MODEL_H

#include "sim/sim_module.h"

struct chip_model {
	const char *family; /* the name in its struct panel_family */
	bool graphic;

	void (*power_on)(struct sim_module *module, nanos now);

	/* Handles the change of levels that module->pins describes. */
	void (*drive)(struct sim_module *module);

	/* What a controller drives onto the data lines, or -1 if none does. */
	int (*output)(const struct sim_module *module, nanos now);

	/* The first controller latches what is on the bus, as noise would make it. */
	void (*stray_strobe)(struct sim_module *module);

	/* What the cell in this column and row shows, counting from 0. */
	struct tile (*tile)(const struct sim_module *module, int x, int y);
};

extern const struct chip_model hd44780_chip_model, t6963_chip_model;

#endif
