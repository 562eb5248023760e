/*
 * Talks to one device on an i2c-dev adapter, which may be plain I2C or SMBus-only. On failure the
 * functions return -1 and set errno, unless they take a failure.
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

/* The bytes include each write's address, and are just enough for a page of an OLED and its place.
 */
#define MAX_I2C_BATCH_WRITES 32
#define MAX_I2C_BATCH_BYTES 135

/* Writes that go to the kernel together. A zeroed one is empty. */
struct i2c_batch {
	size_t count, size;
	uint8_t lengths[MAX_I2C_BATCH_WRITES], bytes[MAX_I2C_BATCH_BYTES];
};

struct i2c {
	int fd, address;
	unsigned long functions; /* the adapter's I2C_FUNC_ bits */
	size_t max_length;	 /* the longest write that the adapter takes, in bytes */

	/* For finding that out. */
	size_t longest_passed, suspect_length;
	bool last_write_passed;

	size_t largest_batch_passed;
	bool refuses_batches;
};

/*
 * Fills in the caller's struct; close it with i2c_close(). Returns 0, or -1 with failure set and
 * nothing left open.
 */
int i2c_open(struct i2c *i2c, const char *device, struct failure *failure);
void i2c_close(struct i2c *i2c);

/* Chooses the address for later transfers. Fails with EBUSY if a kernel driver owns it. */
int i2c_select(struct i2c *i2c, int address);

/*
 * Opens the adapter, and selects and locks the address. has_registers is whether the device needs
 * writes of two bytes or more. Returns as i2c_open() does.
 */
int i2c_connect(struct i2c *i2c, const char *device, int address, bool has_registers,
		struct failure *failure);

/*
 * Sends one transfer of 1 to i2c->max_length bytes. It fails with EMSGSIZE if that may have been
 * too many for the adapter, and may then have lowered i2c->max_length. Part of the transfer may
 * have arrived, so the device has to be initialised again.
 */
int i2c_write(struct i2c *i2c, const uint8_t *bytes, size_t count);

/*
 * A thread sleeps for each transfer, which costs more CPU than all else that a small picture needs.
 * So i2c_queue() adds a write to the batch where the adapter allows, and i2c_flush() sends the
 * batch as one transfer, with a repeated start before each write. The first may have to send too.
 * Both fail as i2c_write() does, and leave the batch empty then.
 */
int i2c_queue(struct i2c *i2c, struct i2c_batch *batch, const uint8_t *bytes, size_t count);
int i2c_flush(struct i2c *i2c, struct i2c_batch *batch);

/* Returns one byte from a register. With reg -1, it reads without writing anything first. */
int i2c_read(struct i2c *i2c, int reg);

/* The adapter's clock rate according to the device tree, or 0 if that is unknown. */
int i2c_clock_khz(const char *device);

#endif
