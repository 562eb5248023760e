/* Describes how a panel is connected: its signals, and the GPIO lines or expander bits for each. */
#ifndef BUS_WIRING_H
#define BUS_WIRING_H

#include "util/base.h"

struct expander;

/* The signals of all families. RS is the pin that a T6963C calls C/D, and an OLED D/C. */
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

/*
 * A set of levels is a uint32_t with a bit for each signal, so that its low byte is the data bus.
 */
#define PIN(name) (1U << SIGNAL_##name)
#define DATA_PINS 0xffU

#define WIRING_TEXT_SIZE 201
#define DRIVER_NAME_SIZE 16
#define PIN_TEXT_SIZE 33 /* the kernel's line names are shorter */

/* The kind of input that a controller takes, which its bus has to carry. */
enum bus_kind {
	BUS_LEVELS = 1,	    /* the levels of its pins, through bus_set() and bus_wait() */
	BUS_BYTES = 2,	    /* commands and data through bus_write(), whose first byte says which */
	BUS_TEXT = 4,	    /* lines of text for a person or a program, through bus_write() */
	BUS_PIXELS = 8,	    /* an image in memory, through bus_write_at() and bus_read_row() */
	BUS_LCDPROC = 16,   /* commands for an LCDproc server, through bus_write() */
	BUS_SPI_BYTES = 32, /* like BUS_BYTES, for a controller that has no I2C */
};

/* The values of that first byte, which are the control bytes on I2C. */
#define BUS_COMMANDS 0x00
#define BUS_DATA 0x40

#define MAX_SPI_TRANSFER 4096 /* in bytes: what spidev takes by default */
#define MAX_SPI_KHZ 125000

struct pin {
	char line[PIN_TEXT_SIZE]; /* an offset or a name; empty if not wired */
	char key[16];		  /* the config key, for error messages */
	int config_line;	  /* the key's line in the config file, or 0 for a default */
	bool is_pi_default;	  /* not given, so it is the default for a Raspberry Pi */
};

/* A panel's size, in the units of Size=. */
struct geometry {
	int width, height;
	bool is_monochrome;	       /* it has one bit for each pixel */
	char driver[DRIVER_NAME_SIZE]; /* a framebuffer's name in the kernel, or empty */
	bool is_assumed;	       /* it only stands in until the device reports its own */
};

struct wiring {
	uint32_t wired; /* the signals that the host drives */
	int delay_mult;
	int light_active_low;

	/* For GPIO. */
	char chip[WIRING_TEXT_SIZE]; /* empty for the Raspberry Pi's header */
	bool kernel_numbers;	     /* pins are sysfs numbers, not offsets */
	struct pin pins[SIGNAL_COUNT];

	char device[WIRING_TEXT_SIZE]; /* for the buses that have one */
	int spi_khz, spi_mode;

	/* For I2C. */
	int address, khz;
	const struct expander *expander; /* static */
	int masks[SIGNAL_COUNT];	 /* the expander's port bits */
};

#endif
