/* One device on an i2c-dev adapter, plain or SMBus-only. Failure is -1 and errno. */
#ifndef BUS_I2C_H
#define BUS_I2C_H

#include "util/base.h"

#include <sys/types.h>

struct i2c {
	int fd;
	unsigned long functions;
	size_t max_length; /* write that the adapter takes, in bytes */
};

int i2c_open(struct i2c *i2c, const char *device, struct problem *problem);
void i2c_close(struct i2c *i2c);

/* EBUSY if a kernel driver owns the address. */
int i2c_select(struct i2c *i2c, int address);

/*
 * Takes an advisory lock on the address until i2c_close(), because i2c-dev lets any number of
 * programs write to one. EBUSY, and the process that has it, if it is taken.
 */
int i2c_lock(struct i2c *i2c, int address, pid_t *holder);

/*
 * One transfer of at most i2c->longest bytes. If the adapter turns out to refuse that many, this
 * lowers i2c->longest and fails with EMSGSIZE, having sent nothing.
 */
int i2c_write(struct i2c *i2c, const uint8_t *bytes, size_t count);

/* Reads one byte from a register or, with -1, without writing anything first. */
int i2c_read(struct i2c *i2c, int reg);

/* The adapter's clock according to the device tree, or 0. */
int i2c_clock_khz(const char *device);

#endif
