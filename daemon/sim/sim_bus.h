/* A bus that is connected to a simulated module. A wait only advances the model's clock. */
#ifndef SIM_SIM_BUS_H
#define SIM_SIM_BUS_H

#include "bus/bus.h"
#include "sim/sim_module.h"
#include "sim/sim_terminal.h"

struct sim_bus {
	struct bus bus;
	struct sim_module module;
	nanos now;    /* the model's clock */
	bool reading; /* the host's data lines are inputs */

	struct sim_terminal terminal;
	uint64_t changes_drawn, violations_reported;
};

struct sim_setup {
	const struct panel_spec *spec;
	const struct wiring *wiring;
	enum rom rom;
	const struct appearance *appearance; /* needed only with `out` */
	FILE *out; /* where each flush draws the glass if it has changed, or NULL */
};

/*
 * Opens a bus to a module that has just been powered on. It copies what it needs of setup, but
 * borrows `out` and the appearance's name until it is closed. Never returns NULL. Free the result
 * with bus_close(&sim->bus).
 */
struct sim_bus *sim_bus_open(const struct sim_setup *setup, uint32_t idle);

#endif
