#include "sim/sim_pixels.h"

#include "render/font.h"
#include "sim/sim_terminal.h"

#include <stdlib.h>
#include <string.h>

struct sim_pixels {
	struct bus bus;
	struct pixel_format format;
	const struct pixel_glass *glass;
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

/* At this scale a picture has two colours. The commoner is taken for the background. */
static void find_colours(const struct sim_pixels *sim, struct appearance *appearance)
{
	int count = sim->format.width * sim->format.height, others = 0;
	uint32_t first = sim->pixels[0], other = first;

	for (int i = 0; i < count; i++) {
		if (sim->pixels[i] != first) {
			other = sim->pixels[i];
			others++;
		}
	}
	appearance->lit = 2 * others > count ? other : first;
	appearance->ink = 2 * others > count ? first : other;
}

static dots cell_dots(const struct sim_pixels *sim, int cell)
{
	const struct preview *preview = &sim->terminal.preview;
	const struct pixel_glass *glass = sim->glass;
	int left = cell % preview->columns * preview->cell_width,
	    top = cell / preview->columns * CELL_HEIGHT;
	dots picture = 0;

	for (int y = 0; y < CELL_HEIGHT; y++)
		for (int x = 0; x < preview->cell_width; x++)
			if (sim->pixels[(glass->top + (top + y) * glass->scale) %
						sim->format.height * sim->format.width +
					(glass->left + (left + x) * glass->scale) %
						sim->format.width] != preview->appearance.lit)
				picture |= dots_in_row(1U << (preview->cell_width - 1 - x), y);
	return picture;
}

static int flush(struct bus *bus)
{
	struct sim_pixels *sim = (struct sim_pixels *)bus;
	struct preview *preview = &sim->terminal.preview;

	if (!sim->has_changed)
		return 0;
	sim->has_changed = false;
	find_colours(sim, &preview->appearance);
	for (int cell = 0; cell < preview->columns * preview->rows; cell++) {
		dots picture = preview->dots[cell] = cell_dots(sim, cell);
		uint32_t code = font_recognise(picture, preview->cell_width);

		preview->text[cell] =
			code ? code : preview_quadrant_char(picture, preview->cell_width);
	}
	sim_terminal_draw(&sim->terminal);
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
	sim->glass = &spec->pixels;
	sim->bus.format = &sim->format;
	sim->terminal =
		(struct sim_terminal){ out, .preview = { *appearance, spec->columns, spec->rows,
							 spec->cell_width, .graphic = true,
							 .backlight = true } };
	sim->has_changed = true;
	return &sim->bus;
}
