/*
 * Pins and delays, whatever carries them. A failure sticks: later calls do nothing until
 * bus_flush() has reported it, so that controller code reads like its datasheet.
 */
#ifndef BUS_BUS_H
#define BUS_BUS_H

#include "bus/wiring.h"

#include <sys/types.h>

struct bus;

/* Those that return int give -1 and errno on failure. */
struct bus_ops {
	void (*close)(struct bus *bus);

	/* A bus carries either levels or bytes. */
	int (*set)(struct bus *bus, uint32_t levels);
	void (*wait)(struct bus *bus, nanos duration);
	int (*write)(struct bus *bus, const uint8_t *bytes, size_t count);

	/* The rest are optional. */
	int (*flush)(struct bus *bus);
	int (*prepare)(struct bus *bus);
	int (*set_data_input)(struct bus *bus, bool input);
	int (*read_data)(struct bus *bus);
	int (*read_buttons)(struct bus *bus);
};

/* The first member of each transport's own struct. */
struct bus {
	const struct bus_ops *ops;
	uint32_t wired;
	uint32_t levels; /* as last set; BL means lit, whatever the polarity */
	int delay_mult;
	int error;
	bool device_failed; /* the last error was the device's, and not a controller that stays busy
			     */
	bool set_is_slow;   /* each set takes long enough to be worth saving */
	bool low_priority;  /* nobody is waiting: sleep rather than spin */
	char name[WIRING_TEXT + 32];
	const char *hint; /* what to check when it fails */

	char device[WIRING_TEXT + 16]; /* the node that was opened, or empty */
	dev_t device_filesystem;
	ino_t device_inode;
};

/* For transports. */
void bus_init(struct bus *bus, const struct bus_ops *ops, const struct wiring *wiring,
	      uint32_t idle);

void bus_record_device(struct bus *bus, const char *path);

/* Claims the lines at the idle levels. NULL on failure, before any pin has moved. */
struct bus *gpio_bus_open(const struct wiring *wiring, uint32_t idle, struct problem *problem);
struct bus *expander_bus_open(const struct wiring *wiring, uint32_t idle, struct problem *problem);
struct bus *stdout_bus_open(const struct wiring *wiring, uint32_t idle, struct problem *problem);
void bus_close(struct bus *bus); /* accepts NULL */

/*
 * Whether the open device is still there, but we have since lost the right to open it, as User= can
 * cause. Closing the bus would then lose the panel for good.
 */
bool bus_reopen_is_denied(const struct bus *bus);

/* Sets up whatever lies between host and controller, which may have lost power. */
void bus_prepare(struct bus *bus);

void bus_set(struct bus *bus, uint32_t levels);

/* One transfer, on a bus that carries bytes. */
void bus_write(struct bus *bus, const uint8_t *bytes, size_t count);

/* The next change comes no sooner than this, times DelayMult. */
void bus_wait(struct bus *bus, nanos duration);

/* Makes the data lines inputs, or outputs again at the levels last set. */
void bus_set_data_input(struct bus *bus, bool input);
unsigned bus_read_data(struct bus *bus);

/* A bit for each pressed button of the board. */
unsigned bus_read_buttons(struct bus *bus);

void bus_fail(struct bus *bus, int error);

/* Sends what is queued. -1 and errno if anything failed since the last flush. */
int bus_flush(struct bus *bus);

#endif
