/* The transport for a controller on SPI, with its D/C pin, reset pin and light on GPIO lines. */
#include "config/transport.h"
#include "panel/modules.h"

static int resolve_clock(const struct section *section, struct display_config *display)
{
	const struct panel_family *family = display->spec.family;
	int *khz = &display->wiring.spi_khz;

	display->spec.features |= FEATURE(SPI_CLOCK);
	set_if_unset(khz, family->default_spi_khz);
	if (*khz < 1 || *khz > family->max_spi_khz)
		return section_fail(section, "SpiKHz", "give a whole number from 1 to %d",
				    family->max_spi_khz);
	return 0;
}

static int resolve(const struct section *section, struct display_config *display,
		   const struct connection_type *type)
{
	static const struct hat no_hat;
	const struct hat *hat = display->hat ? display->hat : &no_hat;
	const char *const pi_pins[SIGNAL_COUNT] = { [SIGNAL_RS] = hat->data_command_line,
						    [SIGNAL_RESET] = hat->reset_line,
						    [SIGNAL_BL] = hat->light_line };
	struct wiring *wiring = &display->wiring;

	if (!section_find(section, "Device")) {
		if (!hat->device)
			return section_fail(
				section, "ConnectionType",
				"Device is missing; add it, such as Device=/dev/spidev0.0");
		snprintf(wiring->device, sizeof(wiring->device), "%s", hat->device);
	}
	wiring->wired = PIN(RS);
	if (hat->reset_line || transport_given_pins(display) & PIN(RESET))
		wiring->wired |= PIN(RESET);
	transport_wire_light(display, hat->light_line);
	display->keypad = false;
	return resolve_clock(section, display) ? -1
					       : transport_resolve_lines(section, display, pi_pins);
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
	.bus_kinds = BUS_BYTES | BUS_SPI_BYTES,
	.uses_gpio_lines = true,
	.uses_device = true,
	.may_come_late = true,
	.resolve = resolve,
	.describe = describe,
	.byte_time = byte_time,
	.open = open_bus,
};
