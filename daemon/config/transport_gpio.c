/* The transport for a controller that is wired directly to GPIO lines. */
#include "config/transport.h"

#include <string.h>

static const struct ini_entry *entry_on_line(const struct section *section, int line)
{
	for (int i = 0; line && i < section->ini->count; i++)
		if (section->ini->entries[i].line == line)
			return &section->ini->entries[i];
	return NULL;
}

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

/* Fails if a signal before this one has the same line. */
static int check_line_is_free(const struct section *section, const struct wiring *wiring,
			      int signal)
{
	const struct pin *pin = &wiring->pins[signal];

	for (int earlier_signal = 0; earlier_signal < signal; earlier_signal++) {
		const struct pin *other = &wiring->pins[earlier_signal];

		if (!(wiring->wired >> earlier_signal & 1) ||
		    strcasecmp(other->line, pin->line) != 0)
			continue;
		return section_fail_at(
			section,
			entry_on_line(section, max_int(pin->config_line, other->config_line)),
			"%s and %s are both line %s%s; give each signal a line of its own",
			other->key, pin->key, pin->line,
			pin->config_line && other->config_line ? "" : ", one of them by default");
	}
	return 0;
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

	display->keypad = false;
	wiring->kernel_numbers = type->kernel_numbers;
	wiring->light_active_low =
		display->backlight_invert == true && !type->pi_defaults && !type->kernel_numbers;
	wiring->wired = choose_signals(display, type);
	display->backlight = !!(wiring->wired & PIN(BL));
	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		struct pin *pin = &wiring->pins[signal];

		if (!(wiring->wired >> signal & 1))
			continue;
		snprintf(pin->key, sizeof(pin->key), "pin_%s",
			 panel_signal_name(display->spec.family, signal));
		pin->is_pi_default = !pin->line[0] && type->pi_defaults && pi_pins[signal];
		if (pin->is_pi_default)
			snprintf(pin->line, sizeof(pin->line), "%s", pi_pins[signal]);
		if (!pin->line[0])
			return section_fail(section,
					    signal == SIGNAL_RW ? "BusyFlag" : "ConnectionType",
					    "%s is missing; add it, with the GPIO line that the "
					    "signal is wired to",
					    pin->key);
		if (check_line_is_free(section, wiring, signal))
			return -1;
	}
	return 0;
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
	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (wiring->wired >> signal & 1)
			fprintf(out, " %s=%s", panel_signal_name(display->spec.family, signal),
				wiring->pins[signal].line);
	transport_describe_backlight(display, out);
}

static struct bus *open_bus(const struct display_config *display, uint32_t idle_levels,
			    struct problem *problem)
{
	return gpio_bus_open(&display->wiring, idle_levels, problem);
}

const struct transport gpio_transport = {
	.bus_kinds = BUS_LEVELS,
	.uses_gpio_lines = true,
	.resolve = resolve,
	.describe = describe,
	.open = open_bus,
};
