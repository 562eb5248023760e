#include "config/transport.h"

uint32_t transport_given_pins(const struct display_config *display)
{
	uint32_t given = 0;

	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (display->wiring.pins[signal].line[0])
			given |= 1U << signal;
	return given;
}

void transport_describe_backlight(const struct display_config *display, FILE *out)
{
	if (display->wiring.wired & PIN(BL))
		fprintf(out, "\n  backlight %s %s",
			display->backlight ? "switched, on when" : "held",
			display->wiring.light_active_low ? "low" : "high");
	fputc('\n', out);
}

const char *transport_chip_name(const char *chip)
{
	return *chip ? chip : "the Raspberry Pi's header";
}
