/*
 * Talks to one device on an i2c-dev adapter, which may be plain I2C or SMBus-only. On failure the
 * functions return -1 and set errno, unless they take a problem.
 */
#ifndef BUS_I2C_H
#define BUS_I2C_H

#include "util/base.h"

#include <sys/types.h>

struct i2c {
	int fd;
	unsigned long functions; /* the adapter's I2C_FUNC_ bits */
	size_t max_length;	 /* the longest write that the adapter takes, in bytes */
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
 * Takes an advisory lock on the address until i2c_close(), because i2c-dev lets any number of
 * programs write to the same device. If another process has the lock, this fails with EBUSY and
 * stores its id in *holder. If locking fails for any other reason, it succeeds without the lock.
 */
int i2c_lock(struct i2c *i2c, int address, pid_t *holder);

/*
 * Sends one transfer of 1 to i2c->max_length bytes. If the adapter turns out to refuse that many,
 * this lowers i2c->max_length and fails with EMSGSIZE, having sent nothing.
 */
int i2c_write(struct i2c *i2c, const uint8_t *bytes, size_t count);

/* Returns one byte from a register. With reg -1, it reads without writing anything first. */
int i2c_read(struct i2c *i2c, int reg);

/* The adapter's clock rate according to the device tree, or 0 if that is unknown. */
int i2c_clock_khz(const char *device);

#endif
