#include "config/transport.h"

#include "bus/i2c.h"

#include <string.h>

#define STANDARD_I2C_KHZ 100

uint32_t transport_given_pins(const struct display_config *display)
{
	uint32_t given = 0;

	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (display->wiring.pins[signal].line[0])
			given |= 1U << signal;
	return given;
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
			ini_find_line(section->ini, max_int(pin->config_line, other->config_line)),
			"%s and %s are both line %s%s; give each signal a line of its own",
			other->key, pin->key, pin->line,
			pin->config_line && other->config_line ? "" : ", one of them by default");
	}
	return 0;
}

int transport_resolve_lines(const struct section *section, struct display_config *display,
			    const char *const *pi_pins)
{
	struct wiring *wiring = &display->wiring;

	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		struct pin *pin = &wiring->pins[signal];

		if (!(wiring->wired >> signal & 1))
			continue;
		snprintf(pin->key, sizeof(pin->key), "pin_%s",
			 panel_signal_name(display->spec.family, signal));
		pin->is_pi_default = !pin->line[0] && pi_pins && pi_pins[signal];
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

void transport_wire_light(struct display_config *display, bool has_default)
{
	if (!display->spec.pixels.width ||
	    !(has_default || transport_given_pins(display) & PIN(BL)))
		return;
	display->spec.features |= FEATURE(LIGHT_CHOICE);
	if (!display->backlight)
		return;
	display->wiring.wired |= PIN(BL);
	display->wiring.light_active_low = display->backlight_invert == true;
	display->spec.features |= FEATURE(LIGHT_POLARITY);
}

void transport_describe_backlight(const struct display_config *display, FILE *out)
{
	if (display->wiring.wired & PIN(BL))
		fprintf(out, "\n  backlight %s %s",
			display->backlight ? "switched, on when" : "held",
			display->wiring.light_active_low ? "low" : "high");
	fputc('\n', out);
}

void transport_describe_lines(const struct display_config *display, FILE *out)
{
	const struct wiring *wiring = &display->wiring;

	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (wiring->wired >> signal & 1)
			fprintf(out, " %s=%s", panel_signal_name(display->spec.family, signal),
				wiring->pins[signal].line);
	transport_describe_backlight(display, out);
}

const char *transport_size_note(const struct display_config *display)
{
	return display->spec.size_is_given ? "" : ", whose size will replace the one above";
}

nanos transport_i2c_byte_time(const struct display_config *display)
{
	int khz = display->wiring.khz ? display->wiring.khz : i2c_clock_khz(display->wiring.device);

	return 9 * MILLISECOND / (khz ? khz : STANDARD_I2C_KHZ);
}

const char *transport_chip_name(const char *chip)
{
	return *chip ? chip : "the Raspberry Pi's header";
}
