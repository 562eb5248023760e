#include "bus/i2c.h"

#include "bus/device_lock.h"
#include "util/file.h"

#include <arpa/inet.h>
#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

/*
 * What every USB adapter is known to send in one piece. A CH341 fails above 26 bytes, and Linux
 * 6.1 splits an FT260's writes at 60 and reports success.
 */
#define SHORT_WRITE 24

/* Writes the path of a file in the adapter's folder in sysfs to path, and returns path. */
static const char *sysfs_path(const char *device, const char *file, char path[PATH_MAX])
{
	char real[PATH_MAX];

	snprintf(path, PATH_MAX, "/sys/class/i2c-dev/%.200s/%s",
		 file_base_name(realpath(device, real) ? real : device), file);
	return path;
}

static bool is_on_usb(const char *device)
{
	char path[PATH_MAX], real[PATH_MAX];

	return realpath(sysfs_path(device, "device", path), real) && strstr(real, "/usb");
}

int i2c_open(struct i2c *i2c, const char *device, struct failure *failure)
{
	*i2c = (struct i2c){ .fd = open(device, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK) };
	if (i2c->fd < 0)
		return file_explain_device(failure, device, errno, "i2c",
					   "check Device=, load i2c-dev, and on a Raspberry Pi set "
					   "dtparam=i2c_arm=on, which gives /dev/i2c-1");
	if (ioctl(i2c->fd, I2C_FUNCS, &i2c->functions)) {
		failure_set(failure,
			    "%s is not an I2C adapter: %s; set Device= to one such as /dev/i2c-1",
			    device, strerror(errno));
		i2c_close(i2c);
		return -1;
	}
	if (i2c->functions & I2C_FUNC_I2C)
		i2c->max_length = MAX_I2C_WRITE;
	else if (i2c->functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)
		i2c->max_length = 1 + I2C_SMBUS_BLOCK_MAX;
	else
		i2c->max_length = i2c->functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA ? 2 : 1;
	if (i2c->max_length > SHORT_WRITE && is_on_usb(device))
		i2c->max_length = SHORT_WRITE;
	return 0;
}

void i2c_close(struct i2c *i2c)
{
	close(i2c->fd);
	i2c->fd = -1;
}

int i2c_select(struct i2c *i2c, int address)
{
	i2c->address = address;
	return ioctl(i2c->fd, I2C_SLAVE, (unsigned long)address);
}

int i2c_connect(struct i2c *i2c, const char *device, int address, bool has_registers,
		struct failure *failure)
{
	if (i2c_open(i2c, device, failure))
		return -1;
	if (i2c_select(i2c, address))
		failure_set(failure,
			    "cannot use address 0x%02x on %s: %s; if a kernel driver has it, "
			    "remove its overlay, or set Port= to another",
			    address, device, strerror(errno));
	else if (device_lock(i2c->fd, address, failure))
		failure_set(failure, "address 0x%02x on %s is %s", address, device, failure->text);
	else if (has_registers && i2c->max_length < 2)
		failure_set(
			failure,
			"%s cannot write registers, which this panel needs; use another adapter",
			device);
	else
		return 0;
	i2c_close(i2c);
	return -1;
}

static int smbus(const struct i2c *i2c, uint8_t direction, uint8_t command, uint32_t kind,
		 union i2c_smbus_data *data)
{
	struct i2c_smbus_ioctl_data request = { direction, command, kind, data };

	return ioctl(i2c->fd, I2C_SMBUS, &request);
}

/* On the wire, an SMBus command byte is just the first byte of the transfer. */
static int write_smbus(const struct i2c *i2c, const uint8_t *bytes, size_t count)
{
	assert(count >= 1 && count <= 1 + I2C_SMBUS_BLOCK_MAX);
	union i2c_smbus_data data = { .byte = bytes[count - 1] };

	if (count <= 2)
		return smbus(i2c, I2C_SMBUS_WRITE, bytes[0],
			     count == 1 ? I2C_SMBUS_BYTE : I2C_SMBUS_BYTE_DATA, &data);
	data.block[0] = (uint8_t)(count - 1);
	memcpy(data.block + 1, bytes + 1, count - 1);
	return smbus(i2c, I2C_SMBUS_WRITE, bytes[0], I2C_SMBUS_I2C_BLOCK_DATA, &data);
}

/*
 * Adapters do not report their limits, and only some refuse a longer write with an errno that says
 * so. For the others, the length is suspected if the device took the write before, and has never
 * taken one as long. Once could be noise, so the limit is lowered only the second time.
 */
static void note_failure(struct i2c *i2c, size_t count)
{
	bool is_refused = errno == EOPNOTSUPP || errno == EINVAL;
	bool is_suspect = i2c->last_write_passed && count > i2c->longest_passed;

	i2c->last_write_passed = false;
	if (count <= 2 || !(is_refused || is_suspect))
		return;
	errno = EMSGSIZE;
	if (is_refused || i2c->suspect_length > i2c->longest_passed) {
		i2c->max_length = count > SHORT_WRITE ? SHORT_WRITE : (count + 1) / 2;
		i2c->suspect_length = 0;
	} else {
		i2c->suspect_length = count;
	}
}

int i2c_write(struct i2c *i2c, const uint8_t *bytes, size_t count)
{
	if (i2c->functions & I2C_FUNC_I2C ? file_check_count(write(i2c->fd, bytes, count), count)
					  : write_smbus(i2c, bytes, count)) {
		note_failure(i2c, count);
		return -1;
	}
	i2c->last_write_passed = true;
	if (count > i2c->longest_passed)
		i2c->longest_passed = count;
	return 0;
}

/* As with lengths, an adapter may not say that a batch is what it cannot do. */
static int write_together(struct i2c *i2c, struct i2c_batch *batch)
{
	struct i2c_msg messages[MAX_I2C_BATCH_WRITES];
	struct i2c_rdwr_ioctl_data request = { messages, (uint32_t)batch->count };

	for (size_t i = 0, at = 0; i < batch->count; at += batch->lengths[i++])
		messages[i] = (struct i2c_msg){ (uint16_t)i2c->address, 0, batch->lengths[i],
						batch->bytes + at };
	i2c->last_write_passed =
		!file_check_count(ioctl(i2c->fd, I2C_RDWR, &request), batch->count);
	if (i2c->last_write_passed) {
		i2c->largest_batch_passed = MAX(i2c->largest_batch_passed, batch->size);
		return 0;
	}
	if (errno == EOPNOTSUPP || errno == EINVAL || batch->size > i2c->largest_batch_passed) {
		i2c->refuses_batches = true;
		errno = EMSGSIZE;
	}
	return -1;
}

int i2c_flush(struct i2c *i2c, struct i2c_batch *batch)
{
	int result = 0;

	if (batch->count > 1)
		result = write_together(i2c, batch);
	else if (batch->count)
		result = i2c_write(i2c, batch->bytes, batch->size);
	batch->count = batch->size = 0;
	return result;
}

/* A length that has yet to pass goes alone, so that a failure has only one thing to blame. */
int i2c_queue(struct i2c *i2c, struct i2c_batch *batch, const uint8_t *bytes, size_t count)
{
	bool can_join = i2c->max_length == MAX_I2C_WRITE && !i2c->refuses_batches &&
			count <= i2c->longest_passed && count < MAX_I2C_BATCH_BYTES;
	bool fits = batch->count < MAX_I2C_BATCH_WRITES &&
		    batch->size + count + batch->count + 1 <= MAX_I2C_BATCH_BYTES;

	if (!(can_join && fits) && i2c_flush(i2c, batch))
		return -1;
	if (!can_join)
		return i2c_write(i2c, bytes, count);
	memcpy(batch->bytes + batch->size, bytes, count);
	batch->lengths[batch->count++] = (uint8_t)count;
	batch->size += count;
	return 0;
}

int i2c_read(struct i2c *i2c, int reg)
{
	union i2c_smbus_data data;

	if (smbus(i2c, I2C_SMBUS_READ, (uint8_t)reg, reg < 0 ? I2C_SMBUS_BYTE : I2C_SMBUS_BYTE_DATA,
		  &data))
		return -1;
	return data.byte;
}

int i2c_clock_khz(const char *device)
{
	char path[PATH_MAX];
	uint32_t hertz = 0;
	size_t size;
	char *property = file_read(sysfs_path(device, "device/of_node/clock-frequency", path),
				   sizeof(hertz), &size);

	if (property && size == sizeof(hertz))
		memcpy(&hertz, property, size);
	free(property);
	return (int)(((uint64_t)ntohl(hertz) + 999) / 1000);
}
