/*
 * A way of reaching a controller. Its record is all that the rest of the daemon knows of it. Each
 * has a transport_*.c file, and rows for its values of ConnectionType= in resolve_wiring.c.
 */
#ifndef CONFIG_TRANSPORT_H
#define CONFIG_TRANSPORT_H

#include "config/config.h"
#include "config/section.h"

/* One value of ConnectionType=. */
struct connection_type {
	const char *name;
	const struct transport *transport;
	bool pi_defaults;    /* pins that are not given are those of LCDd's Raspberry Pi wiring */
	bool kernel_numbers; /* pins are sysfs numbers */
	const char *board;   /* the backpack that it implies, or NULL */
};

struct transport {
	unsigned bus_kinds; /* a set of enum bus_kind */

	/* What it takes for itself, for finding conflicts between sections. */
	bool uses_gpio_lines, uses_i2c_address;
	bool simulated; /* it draws in the terminal, whose keyboard is then its keys */

	/* Completes display->wiring from the keys. Returns -1 after setting the section's problem.
	 */
	int (*resolve)(const struct section *section, struct display_config *display,
		       const struct connection_type *type);

	/* Prints the wiring for --check, as indented lines. */
	void (*describe)(const struct display_config *display, FILE *out);

	/*
	 * Opens the bus with these levels on its lines. The result borrows display; close it with
	 * bus_close(). NULL and problem on failure. It may be called on the display's writer
	 * thread.
	 */
	struct bus *(*open)(const struct display_config *display, uint32_t idle_levels,
			    struct problem *problem);
};

extern const struct transport gpio_transport, expander_transport, sim_transport, stdout_transport;

/* The rest is for the transports. */

/* The signals for which the section has a pin_ key. */
uint32_t transport_given_pins(const struct display_config *display);

/* Ends the list of signals in a description, with a line about the backlight if it is wired. */
void transport_describe_backlight(const struct display_config *display, FILE *out);

/* A GPIO chip as --check names it. The result is chip itself, or static. */
const char *transport_chip_name(const char *chip);

#endif
