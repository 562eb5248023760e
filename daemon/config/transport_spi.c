/* The transport for a controller on SPI, with its D/C and reset pins on GPIO lines. */
#include "config/transport.h"

static int resolve(const struct section *section, struct display_config *display,
		   const struct connection_type *type)
{
	struct wiring *wiring = &display->wiring;

	if (!section_find(section, "Device"))
		return section_fail(section, "ConnectionType",
				    "Device is missing; add it, such as Device=/dev/spidev0.0");
	wiring->wired = PIN(RS) | (transport_given_pins(display) & PIN(RESET));
	display->spec.features |= FEATURE(SPI_CLOCK);
	display->keypad = false;
	return transport_resolve_lines(section, display, NULL);
}

static void describe(const struct display_config *display, FILE *out)
{
	const struct wiring *wiring = &display->wiring;

	fprintf(out, "  SPI on %s at %d kHz, with lines on %s\n ", wiring->device, wiring->spi_khz,
		transport_chip_name(wiring->chip));
	transport_describe_lines(display, out);
}

static nanos byte_time(const struct display_config *display)
{
	return 8 * MILLISECOND / display->wiring.spi_khz;
}

static struct bus *open_bus(const struct display_config *display, uint32_t idle_levels,
			    struct failure *failure)
{
	return spi_bus_open(&display->wiring, idle_levels, failure);
}

const struct transport spi_transport = {
	.bus_kinds = BUS_BYTES,
	.uses_gpio_lines = true,
	.uses_device = true,
	.may_come_late = true,
	.resolve = resolve,
	.describe = describe,
	.byte_time = byte_time,
	.open = open_bus,
};
