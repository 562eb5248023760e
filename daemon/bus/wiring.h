/* How a panel is connected. */
#ifndef BUS_WIRING_H
#define BUS_WIRING_H

#include "util/base.h"

struct expander;

/* RS is the T6963C's C/D. */
enum signal {
	SIGNAL_D0,
	SIGNAL_D4 = 4,
	SIGNAL_D7 = 7,
	SIGNAL_RS,
	SIGNAL_RW,
	SIGNAL_EN,
	SIGNAL_EN2,
	SIGNAL_BL,
	SIGNAL_WR,
	SIGNAL_RD,
	SIGNAL_CE,
	SIGNAL_RESET,
	SIGNAL_FS,
	SIGNAL_COUNT,
};

/* Levels are words with a bit for each signal, so that the low byte is the data bus. */
#define PIN(name) (1U << SIGNAL_##name)
#define DATA_PINS 0xffU

#define WIRING_TEXT 201
#define PIN_TEXT 33 /* the kernel's line names are shorter */

/* What a controller takes, and so what its bus has to carry. */
enum bus_kind {
	BUS_LEVELS = 1, /* the levels of its pins, through bus_set() and bus_wait() */
	BUS_BYTES = 2,	/* commands and data on a serial bus, through bus_write() */
	BUS_TEXT = 4,	/* lines of text for a person or a program, through bus_write() */
};

struct pin {
	char line[PIN_TEXT]; /* an offset or a name; empty if not wired */
	char key[16];	     /* for errors: the config key, */
	int config_line;     /* and where it stands, or 0 for a default */
	bool is_pi_default;
};

struct wiring {
	uint32_t wired; /* the signals that the host drives */
	int delay_mult;
	int light_active_low;

	char chip[WIRING_TEXT]; /* empty for the Raspberry Pi's header */
	bool kernel_numbers;	/* pins are sysfs numbers, not offsets */
	struct pin pins[SIGNAL_COUNT];

	char device[WIRING_TEXT];
	int address, khz;
	const struct expander *expander;
	int masks[SIGNAL_COUNT]; /* the expander's port bits */
};

#endif
