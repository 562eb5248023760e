/*
 * Talks to one device on an i2c-dev adapter, which may be plain I2C or SMBus-only. On failure the
 * functions return -1 and set errno, unless they take a problem.
 */
#ifndef BUS_I2C_H
#define BUS_I2C_H

#include "util/base.h"

#include <sys/types.h>

/*
 * A write keeps every other device off the bus, and one of this length takes 15 ms at 100 kHz. Even
 * at 10 kHz it must end within the adapter's timeout, which can be as short as half a second.
 */
#define MAX_I2C_WRITE 160

struct i2c {
	int fd;
	unsigned long functions; /* the adapter's I2C_FUNC_ bits */
	size_t max_length;	 /* the longest write that the adapter takes, in bytes */

	/* For finding that out. */
	size_t longest_passed, suspect_length;
	bool last_write_passed;
};

/*
 * Fills in the caller's struct; close it with i2c_close(). Returns 0, or -1 with problem set and
 * nothing left open.
 */
int i2c_open(struct i2c *i2c, const char *device, struct problem *problem);
void i2c_close(struct i2c *i2c);

/* Chooses the address for later transfers. Fails with EBUSY if a kernel driver owns it. */
int i2c_select(struct i2c *i2c, int address);

/*
 * Opens the adapter, and selects and locks the address. has_registers is whether the device needs
 * writes of two bytes or more. Returns as i2c_open() does.
 */
int i2c_connect(struct i2c *i2c, const char *device, int address, bool has_registers,
		struct problem *problem);

/*
 * Sends one transfer of 1 to i2c->max_length bytes. It fails with EMSGSIZE if that may have been
 * too many for the adapter, and may then have lowered i2c->max_length. Part of the transfer may
 * have arrived, so the device has to be initialised again.
 */
int i2c_write(struct i2c *i2c, const uint8_t *bytes, size_t count);

/* Returns one byte from a register. With reg -1, it reads without writing anything first. */
int i2c_read(struct i2c *i2c, int reg);

/* The adapter's clock rate according to the device tree, or 0 if that is unknown. */
int i2c_clock_khz(const char *device);

#endif
