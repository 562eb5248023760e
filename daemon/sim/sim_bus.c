#include "sim/sim_bus.h"

#include "panel/family.h"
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

/* A person holds the glass so that the picture is upright. */
static void draw_tft(struct sim_bus *sim)
{
	const struct panel_spec *spec = &sim->module.spec;
	int width = spec->pixels.width, height = spec->pixels.height;
	uint32_t *pixels = alloc_zeroed((size_t)width * (size_t)height * sizeof(*pixels));

	for (int i = 0; i < width * height; i++) {
		int x = i % width, y = i / width, right = width - 1 - x, bottom = height - 1 - y;
		const int turned[][2] = {
			{ x, y }, { bottom, x }, { right, bottom }, { y, right }
		};
		const int *place = turned[spec->rotation / 90];

		pixels[i] = tft_model_pixel(&sim->module, place[0], place[1]);
	}
	sim_terminal_draw_pixels(&sim->terminal, pixels, width, height);
	free(pixels);
}

static int sim_flush(struct bus *bus)
{
	struct sim_bus *sim = (struct sim_bus *)bus;

	if (!sim->terminal.out || sim->changes_drawn == sim->module.pins.changes)
		return 0;
	if (module_violations(&sim->module) != sim->violations_reported)
		log_error("the simulated controller saw its datasheet's timing broken; please "
			  "report this");
	sim->violations_reported = module_violations(&sim->module);
	sim->changes_drawn = sim->module.pins.changes;
	if (sim->module.spec.pixels.width) {
		draw_tft(sim);
		return 0;
	}
	module_preview(&sim->module, &sim->terminal.preview);
	sim_terminal_draw(&sim->terminal);
	return 0;
}

static void sim_close(struct bus *bus)
{
	free(bus);
}

/* The glass is wired as the config says. */
static struct tft_model_glass tft_glass_of(const struct panel_spec *spec)
{
	const struct pixel_settings *settings = &spec->pixel_settings;

	return (struct tft_model_glass){ spec->geometry.width, spec->geometry.height,
					 spec->column_offset,  spec->row_offset,
					 settings->invert,     settings->bgr,
					 settings->mirror };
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
	sim->module.tft.glass = tft_glass_of(setup->spec);
	sim->module.rom = setup->rom;
	sim->module.khz = SLOWEST_KHZ;
	sim->module.wired = setup->wiring->wired;
	if (setup->out)
		sim->terminal.preview.appearance = *setup->appearance;
	sim->terminal.out = setup->out;
	module_power_on(&sim->module, sim->now);
	sim_set(&sim->bus, idle);
	return sim;
}
