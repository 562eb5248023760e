#include "sim/sim_pixels.h"

#include "sim/sim_terminal.h"

#include <stdlib.h>
#include <string.h>

struct sim_pixels {
	struct bus bus;
	struct pixel_format format;
	struct sim_terminal terminal;
	bool has_changed;
	uint32_t pixels[]; /* each is 0xRRGGBB */
};

static uint8_t *row_of(struct bus *bus, int y)
{
	return (uint8_t *)((struct sim_pixels *)bus)->pixels +
	       (size_t)y * pixel_row_bytes(bus->format);
}

static int write_at(struct bus *bus, int y, size_t offset, const uint8_t *bytes, size_t count)
{
	memcpy(row_of(bus, y) + offset, bytes, count);
	((struct sim_pixels *)bus)->has_changed = true;
	return 0;
}

static int read_row(struct bus *bus, int y, uint8_t *bytes)
{
	memcpy(bytes, row_of(bus, y), pixel_row_bytes(bus->format));
	return 0;
}

static int flush(struct bus *bus)
{
	struct sim_pixels *sim = (struct sim_pixels *)bus;

	if (sim->has_changed)
		sim_terminal_draw_pixels(&sim->terminal, sim->pixels, sim->format.width,
					 sim->format.height);
	sim->has_changed = false;
	return 0;
}

static void close_pixels(struct bus *bus)
{
	free(bus);
}

struct bus *sim_pixels_open(const struct panel_spec *spec, const struct wiring *wiring,
			    const struct appearance *appearance, FILE *out)
{
	static const struct bus_ops ops = {
		.write_at = write_at, .read_row = read_row, .flush = flush, .close = close_pixels
	};
	struct pixel_format format = {
		spec->geometry.width, spec->geometry.height, 32, { 16, 8 }, { 8, 8 }, { 0, 8 }
	};
	struct sim_pixels *sim =
		alloc_zeroed(sizeof(*sim) + pixel_row_bytes(&format) * (size_t)format.height);

	bus_init(&sim->bus, &ops, wiring, 0);
	snprintf(sim->bus.name, sizeof(sim->bus.name), "the simulator");
	sim->format = format;
	sim->bus.format = &sim->format;
	sim->terminal.out = out;
	sim->has_changed = true;
	return &sim->bus;
}
