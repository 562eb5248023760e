/* The transport for a controller that is wired directly to GPIO lines. */
#include "config/transport.h"

static uint32_t choose_signals(const struct display_config *display,
			       const struct connection_type *type)
{
	uint32_t given = transport_given_pins(display);
	uint32_t wired = display->spec.family->choose_signals(&display->spec, given);
	bool has_backlight;

	/*
	 * LCDd configs for the Raspberry Pi often keep a pin_BL that is not in use, so those
	 * connection types need an explicit Backlight=yes. For the others, pin_BL is enough while
	 * Backlight is NOT_SET.
	 */
	if (type->pi_defaults)
		has_backlight = display->backlight == true;
	else
		has_backlight = display->backlight != false && given & PIN(BL);
	return has_backlight ? wired | PIN(BL) : wired;
}

static int resolve(const struct section *section, struct display_config *display,
		   const struct connection_type *type)
{
	static const char *const pi_pins[SIGNAL_COUNT] = {
		[SIGNAL_D4] = "25",
		"24",
		"23",
		"18",
		[SIGNAL_RS] = "7",
		[SIGNAL_EN] = "8",
		[SIGNAL_EN2] = "22",
		[SIGNAL_BL] = "17",
	};
	struct wiring *wiring = &display->wiring;
	bool can_invert = !type->pi_defaults && !type->kernel_numbers;

	display->keypad = false;
	wiring->kernel_numbers = type->kernel_numbers;
	wiring->light_active_low = can_invert && display->backlight_invert == true;
	wiring->wired = choose_signals(display, type);
	if (display->backlight != true || wiring->wired & PIN(BL))
		display->spec.features |= FEATURE(LIGHT_CHOICE);
	if (can_invert && wiring->wired & PIN(BL))
		display->spec.features |= FEATURE(LIGHT_POLARITY);
	display->backlight = !!(wiring->wired & PIN(BL));
	return transport_resolve_lines(section, display, type->pi_defaults ? pi_pins : NULL);
}

static void describe(const struct display_config *display, FILE *out)
{
	const struct wiring *wiring = &display->wiring;
	bool reads = display->spec.busy_flag || wiring->wired & PIN(RD);
	const char *chip = transport_chip_name(wiring->chip);

	if (wiring->kernel_numbers && !wiring->chip[0])
		chip = "kernel numbers";
	fprintf(out, "  GPIO on %s, %d-bit, %s\n ", chip, wiring->wired & PIN(D0) ? 8 : 4,
		reads ? "reads the panel: needs a level shifter" : "write-only");
	transport_describe_lines(display, out);
}

static struct bus *open_bus(const struct display_config *display, uint32_t idle_levels,
			    struct failure *failure)
{
	return gpio_bus_open(&display->wiring, idle_levels, failure);
}

const struct transport gpio_transport = {
	.bus_kinds = BUS_LEVELS,
	.uses_gpio_lines = true,
	.resolve = resolve,
	.describe = describe,
	.open = open_bus,
};
