/*
 * A transport is a way of reaching a controller, such as GPIO or an I2C expander. The rest of the
 * daemon uses it only through its struct transport, which is static. Each is defined in a
 * transport_*.c file, and has rows in resolve_wiring.c for its values of ConnectionType=.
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
	unsigned bus_kinds; /* the set of enum bus_kind that it can provide */

	/* The resources that it needs exclusively, for finding conflicts between sections. */
	bool uses_gpio_lines, uses_device; /* the latter is wiring.device, at wiring.address */
	bool is_remote;			   /* opening may block; wiring has a host and a port */
	bool may_come_late; /* the daemon waits for its device, even if it has no other display */
	bool simulated; /* it draws in the terminal, and keys come from the terminal's keyboard */

	/*
	 * Completes display->wiring from the keys, and adds its features to the spec's. Returns 0,
	 * or -1 after setting the section's failure.
	 */
	int (*resolve)(const struct section *section, struct display_config *display,
		       const struct connection_type *type);

	/* Prints the wiring for --check, as indented lines. */
	void (*describe)(const struct display_config *display, FILE *out);

	/* How long a byte takes on the bus. Only for BUS_BYTES. */
	nanos (*byte_time)(const struct display_config *display);

	/*
	 * Opens the bus with idle_levels on its lines. The result borrows display; free it with
	 * bus_close(). Returns NULL and sets failure on failure. It may be called on the display's
	 * writer thread.
	 */
	struct bus *(*open)(const struct display_config *display, uint32_t idle_levels,
			    struct failure *failure);
};

extern const struct transport gpio_transport, expander_transport, i2c_transport, spi_transport,
	fbdev_transport, tcp_transport, sim_transport, sim_pixels_transport, stdout_transport;

/* The functions below are helpers for the transport_*.c files. */

/* Returns a bit mask of the signals for which the section has a pin_ key. */
uint32_t transport_given_pins(const struct display_config *display);

/*
 * Checks that each wired signal has a GPIO line of its own. pi_pins is NULL, or has the default for
 * each signal. Returns as `resolve` does.
 */
int transport_resolve_lines(const struct section *section, struct display_config *display,
			    const char *const *pi_pins);

/*
 * For a panel of pixels: adds pin_BL to the wired signals if it is given or has_default, unless
 * Backlight=no leaves that line to others.
 */
void transport_wire_light(struct display_config *display, bool has_default);

/* Prints the GPIO line of each wired signal, and then calls the next function. */
void transport_describe_lines(const struct display_config *display, FILE *out);

/* Ends the list of signals in a description, with a line about the backlight if it is wired. */
void transport_describe_backlight(const struct display_config *display, FILE *out);

/* For the description of a device that reports its size. The string is static. */
const char *transport_size_note(const struct display_config *display);

nanos transport_i2c_byte_time(const struct display_config *display);

/* Returns a GPIO chip's name for --check: chip itself or, if that is empty, a static string. */
const char *transport_chip_name(const char *chip);

#endif
