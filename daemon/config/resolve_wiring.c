/* Chooses a display's transport by its ConnectionType=, and lets that work out the wiring. */
#include "config/resolve.h"
#include "config/transport.h"

#include <assert.h>
#include <string.h>

/*
 * A name has one row for each transport that it can mean. The row that applies is the one whose
 * transport provides the kind of bus that the display's controller needs.
 */
static const struct connection_type types[] = {
	{ "gpiod", &gpio_transport },
	{ "gpio", &gpio_transport, .kernel_numbers = true },
	{ "ugpio", &gpio_transport, .kernel_numbers = true },
	{ "raspberrypi", &gpio_transport, .pi_defaults = true },
	{ "rpi", &gpio_transport, .pi_defaults = true },
	{ "i2c", &expander_transport },
	{ "i2c", &i2c_transport },
	{ "spi", &spi_transport },
	{ "mcp23008", &expander_transport, .board = "adafruit" },
	{ "piplate", &expander_transport, .board = "piplate" },
	{ "fbdev", &fbdev_transport },
	{ "tcp", &tcp_transport },
	{ "sim", &sim_transport },
	{ "sim", &sim_pixels_transport },
	{ "sim", &stdout_transport },
};

/* Each row of cells is a byte for each column of dots, and a few to address it. */
static int picture_time_ms(const struct display_config *display)
{
	const struct panel_spec *spec = &display->spec;
	const int addressing = 7;
	int bytes = spec->rows * (spec->columns * spec->cell_width + addressing);

	return (int)(bytes * display->transport->byte_time(display) / MILLISECOND) + 1;
}

static int use_type(const struct section *section, struct display_config *display,
		    const struct connection_type *type)
{
	assert(type->transport->resolve && type->transport->describe && type->transport->open);
	display->transport = type->transport;
	if (type->transport->resolve(section, display, type))
		return -1;
	if (display->response_ms == RESPONSE_OF_THE_BUS)
		display->response_ms = picture_time_ms(display);
	return 0;
}

int display_resolve_wiring(const struct section *section, struct display_config *display)
{
	const char *name = section->kind == IN_TERMINAL ? "sim" : display->connection;
	char known[128] = "";

	if (!*name && display->spec.family->default_connection)
		name = display->spec.family->default_connection;
	for (const struct connection_type *type = types; type < types + COUNT(types); type++) {
		if (!(type->transport->bus_kinds & display->spec.family->bus))
			continue;
		if (!strcasecmp(type->name, name))
			return use_type(section, display, type);
		string_append(known, sizeof(known), "%s%s", *known ? ", " : "", type->name);
	}
	const char *reason = "unsupported connection";

	if (!*name)
		reason = "ConnectionType is missing, and LCDd's default (4bit, the "
			 "parallel port) is unsupported";
	return section_fail(section, "ConnectionType", "%s; lcdmux has %s%s", reason, known,
			    display->spec.family->bus == BUS_LEVELS ? RELAY_ADVICE : "");
}
