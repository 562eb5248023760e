/* A bus that leads to a modelled module. Waiting only moves the model's clock. */
#ifndef SIM_SIM_BUS_H
#define SIM_SIM_BUS_H

#include "bus/bus.h"
#include "sim/sim_module.h"

#include <stdio.h>

struct sim_bus {
	struct bus bus;
	struct sim_module module;
	nanos now;
	bool reading;

	FILE *out;
	int lines_drawn;
	unsigned log_lines;
	uint64_t changes_drawn, breaches_reported;
	struct preview preview;
};

struct sim_setup {
	const struct panel_spec *spec;
	const struct wiring *wiring;
	enum rom rom;
	const struct appearance *appearance;
	FILE *out; /* where each flush draws the glass if it has changed, or NULL */
};

/* Close it with bus_close(). */
struct sim_bus *sim_bus_open(const struct sim_setup *setup, uint32_t idle);

#endif
