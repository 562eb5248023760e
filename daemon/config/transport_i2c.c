/* The transport for a controller that is itself an I2C device, such as an OLED's. */
#include "config/transport.h"

static int resolve(const struct section *section, struct display_config *display,
		   const struct connection_type *type)
{
	const struct panel_family *family = display->spec.family;
	struct wiring *wiring = &display->wiring;

	if (display->port == NOT_SET)
		display->port = family->i2c_address;
	/* Modules are often marked with the address shifted left by a bit. */
	if (display->port >> 2 == family->i2c_address >> 1)
		return section_fail(section, "Port",
				    "this is the address as the module prints it; give 0x%02X",
				    display->port >> 1);
	if (display->port < 0x08 || display->port > 0x77)
		return section_fail(section, "Port", "no I2C address; the %s has 0x%02X or 0x%02X",
				    family->title, family->i2c_address, family->i2c_address + 1);
	if (display->backpack[0])
		return section_fail(section, "Backpack",
				    "the %s is on I2C by itself; remove this line", family->title);
	wiring->address = display->port;
	wiring->wired = transport_given_pins(display) & PIN(RESET);
	display->spec.features |= FEATURE(I2C_ADDRESS) | FEATURE(I2C_CLOCK);
	display->keypad = false;
	return 0;
}

static void describe(const struct display_config *display, FILE *out)
{
	const struct wiring *wiring = &display->wiring;

	fprintf(out, "  I2C on %s at 0x%02x\n", wiring->device, wiring->address);
	if (wiring->wired)
		fprintf(out, "  RESET=%s on %s\n", wiring->pins[SIGNAL_RESET].line,
			transport_chip_name(wiring->chip));
}

static struct bus *open_bus(const struct display_config *display, uint32_t idle_levels,
			    struct failure *failure)
{
	return i2c_bus_open(&display->wiring, idle_levels, failure);
}

const struct transport i2c_transport = {
	.bus_kinds = BUS_BYTES,
	.uses_gpio_lines = true,
	.uses_device = true,
	.resolve = resolve,
	.describe = describe,
	.byte_time = transport_i2c_byte_time,
	.open = open_bus,
};
