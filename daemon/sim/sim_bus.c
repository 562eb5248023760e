#include "sim/sim_bus.h"

#include "panel/family.h"
#include "preview/terminal.h"
#include "util/log.h"

#include <assert.h>
#include <stdlib.h>

static int sim_set(struct bus *bus, uint32_t levels)
{
	struct sim_bus *sim = (struct sim_bus *)bus;

	module_drive(&sim->module, levels, !sim->reading, sim->now);
	return 0;
}

static void sim_wait(struct bus *bus, nanos duration)
{
	((struct sim_bus *)bus)->now += duration;
}

static int sim_write(struct bus *bus, const uint8_t *bytes, size_t count)
{
	struct sim_bus *sim = (struct sim_bus *)bus;

	module_write(&sim->module, bytes, count, sim->now);
	return 0;
}

static int sim_set_data_input(struct bus *bus, bool input)
{
	((struct sim_bus *)bus)->reading = input;
	return sim_set(bus, bus->levels);
}

static int sim_read_data(struct bus *bus)
{
	struct sim_bus *sim = (struct sim_bus *)bus;

	return (int)module_read_data(&sim->module, sim->now);
}

/*
 * Draws the panel over its previous drawing, unless the log or another panel has written below that
 * since.
 */
static void draw(struct sim_bus *sim)
{
	static _Atomic uintptr_t last_to_draw; /* a process has one terminal */
	unsigned log_lines = log_lines_printed();

	flockfile(sim->out);
	if (last_to_draw != (uintptr_t)sim || log_lines != sim->log_lines)
		sim->lines_drawn = 0;
	last_to_draw = (uintptr_t)sim;
	sim->log_lines = log_lines;
	terminal_show(sim->out, &sim->preview, &sim->lines_drawn);
	funlockfile(sim->out);
}

static int sim_flush(struct bus *bus)
{
	struct sim_bus *sim = (struct sim_bus *)bus;

	if (!sim->out || sim->changes_drawn == sim->module.pins.changes)
		return 0;
	if (module_violations(&sim->module) != sim->violations_reported)
		log_error("the simulated controller saw its datasheet's timing broken; please "
			  "report this");
	sim->violations_reported = module_violations(&sim->module);
	sim->changes_drawn = sim->module.pins.changes;
	module_preview(&sim->module, &sim->preview);
	draw(sim);
	return 0;
}

static void sim_close(struct bus *bus)
{
	free(bus);
}

struct sim_bus *sim_bus_open(const struct sim_setup *setup, uint32_t idle)
{
	static const struct bus_ops ops = { .set = sim_set,
					    .wait = sim_wait,
					    .write = sim_write,
					    .close = sim_close,
					    .flush = sim_flush,
					    .set_data_input = sim_set_data_input,
					    .read_data = sim_read_data };
	struct sim_bus *sim = alloc_zeroed(sizeof(*sim));

	assert(!setup->out || setup->appearance);
	bus_init(&sim->bus, &ops, setup->wiring, idle);
	snprintf(sim->bus.name, sizeof(sim->bus.name), "the simulator");
	sim->module.spec = *setup->spec;
	module_choose_model(&sim->module, setup->spec->family->name);
	sim->module.rom = setup->rom;
	sim->module.khz = SLOWEST_KHZ;
	sim->module.wired = setup->wiring->wired;
	if (setup->out)
		sim->preview.appearance = *setup->appearance;
	sim->out = setup->out;
	module_power_on(&sim->module, sim->now);
	sim_set(&sim->bus, idle);
	return sim;
}
