/* The transport for a panel that the kernel drives, and offers as a framebuffer. */
#include "config/transport.h"

/* There is no default, since the first framebuffer is often a monitor's. */
static int resolve(const struct section *section, struct display_config *display,
		   const struct connection_type *type)
{
	if (!section_find(section, "Device"))
		return section_fail(section, NULL,
				    "Device is missing; add it, with a path or with a name from "
				    "/sys/class/graphics/fb*/name");
	display->keypad = false;
	transport_wire_light(display, false);
	return transport_resolve_lines(section, display, NULL);
}

static void describe(const struct display_config *display, FILE *out)
{
	fprintf(out, "  the framebuffer %s%s\n", display->wiring.device,
		transport_size_note(display));
	if (!display->wiring.wired)
		return;
	fprintf(out, "  with a line on %s:", transport_chip_name(display->wiring.chip));
	transport_describe_lines(display, out);
}

static struct bus *open_bus(const struct display_config *display, uint32_t idle_levels,
			    struct failure *failure)
{
	return fbdev_bus_open(&display->wiring, idle_levels, failure);
}

const struct transport fbdev_transport = {
	.bus_kinds = BUS_PIXELS,
	.uses_gpio_lines = true,
	.uses_device = true,
	.may_come_late = true,
	.resolve = resolve,
	.describe = describe,
	.open = open_bus,
};
