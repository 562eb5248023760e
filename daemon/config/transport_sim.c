/*
 * The transports for displays without hardware: a simulated module or framebuffer, and plain text.
 * All write to standard output.
 */
#include "config/transport.h"
#include "sim/sim_bus.h"
#include "sim/sim_pixels.h"

static int resolve(const struct section *section, struct display_config *display,
		   const struct connection_type *type)
{
	struct panel_spec *spec = &display->spec;

	display->keypad = false;
	if (section->kind == IN_TERMINAL)
		display->backlight = true;
	if (spec->family->bus == BUS_BYTES)
		spec->features |= FEATURE(I2C_CLOCK); /* it sets the default response time */
	if (spec->family->bus == BUS_LEVELS)
		spec->features |= FEATURE(LIGHT_CHOICE);
	display->wiring.wired = PIN(BL);
	if (spec->family->bus == BUS_LEVELS)
		display->wiring.wired |=
			spec->family->choose_signals(spec, transport_given_pins(display));
	else
		display->wiring.wired |= transport_given_pins(display) & PIN(RESET);
	return 0;
}

static void describe(const struct display_config *display, FILE *out)
{
	fputs("  simulated\n", out);
}

/*
 * A reload can change display->rom, so reading it on the writer thread would be a data race. That
 * does not happen, because this bus is opened once at start-up and never needs reopening.
 */
static struct bus *open_sim(const struct display_config *display, uint32_t idle_levels,
			    struct failure *failure)
{
	struct sim_setup setup = { &display->spec, &display->wiring, display->rom,
				   display->appearance, stdout };

	return &sim_bus_open(&setup, idle_levels)->bus;
}

/* The simulated glass is seen as the picture is meant to be. */
static int resolve_pixels(const struct section *section, struct display_config *display,
			  const struct connection_type *type)
{
	struct panel_spec *spec = &display->spec;

	spec->rotation = spec->pixel_settings.mirror = 0;
	spec->pixel_settings.invert = spec->pixel_settings.bgr = false;
	spec->geometry = (struct geometry){ spec->pixels.width, spec->pixels.height };
	const char *bad_key = spec->family->resolve(spec, spec->geometry.width,
						    spec->geometry.height, section->failure);

	if (bad_key)
		return section_fail(section, bad_key, "%s", section->failure->text);
	resolve(section, display, type);
	display->wiring.wired = 0;
	return 0;
}

static struct bus *open_pixels(const struct display_config *display, uint32_t idle_levels,
			       struct failure *failure)
{
	return sim_pixels_open(&display->spec, &display->wiring, display->appearance, stdout);
}

static struct bus *open_stdout(const struct display_config *display, uint32_t idle_levels,
			       struct failure *failure)
{
	return stdout_bus_open(&display->wiring, idle_levels, failure);
}

const struct transport sim_transport = {
	.bus_kinds = BUS_LEVELS | BUS_BYTES | BUS_SPI_BYTES,
	.simulated = true,
	.resolve = resolve,
	.describe = describe,
	.byte_time = transport_i2c_byte_time,
	.open = open_sim,
};

const struct transport sim_pixels_transport = {
	.bus_kinds = BUS_PIXELS,
	.simulated = true,
	.resolve = resolve_pixels,
	.describe = describe,
	.open = open_pixels,
};

const struct transport stdout_transport = {
	.bus_kinds = BUS_TEXT,
	.simulated = true,
	.resolve = resolve,
	.describe = describe,
	.open = open_stdout,
};
