/*
 * The bus for a controller that is itself an I2C device, and may have its reset pin on a GPIO line.
 */
#include "bus/i2c.h"
#include "bus/side_lines.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct i2c_bus {
	struct bus bus;
	struct i2c i2c;
	struct i2c_batch batch;
};

/* Each piece of a transfer that is too long for the adapter starts with the same first byte. */
static int i2c_bus_write(struct bus *bus, const uint8_t *bytes, size_t count)
{
	struct i2c_bus *device = (struct i2c_bus *)bus;
	struct i2c *i2c = &device->i2c;
	uint8_t piece[MAX_I2C_WRITE] = { bytes[0] };

	for (size_t sent = 1; sent < count;) {
		size_t size = count - sent < i2c->max_length ? count - sent : i2c->max_length - 1;

		memcpy(piece + 1, bytes + sent, size);
		if (i2c_queue(i2c, &device->batch, piece, 1 + size))
			return -1;
		sent += size;
	}
	return 0;
}

static int i2c_bus_flush(struct bus *bus)
{
	struct i2c_bus *device = (struct i2c_bus *)bus;

	return i2c_flush(&device->i2c, &device->batch);
}

/* The reset pin must not overtake what is queued. */
static int i2c_bus_set(struct bus *bus, uint32_t levels)
{
	return i2c_bus_flush(bus) ? -1 : side_lines_set(bus, levels);
}

static void i2c_bus_close(struct bus *bus)
{
	i2c_close(&((struct i2c_bus *)bus)->i2c);
	free(bus);
}

struct bus *i2c_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure)
{
	static const struct bus_ops ops = { .set = i2c_bus_set,
					    .wait = side_lines_wait,
					    .write = i2c_bus_write,
					    .flush = i2c_bus_flush,
					    .close = i2c_bus_close };
	struct i2c i2c;

	if (i2c_connect(&i2c, wiring->device, wiring->address, true, failure))
		return NULL;
	struct i2c_bus *device = alloc_zeroed(sizeof(*device));

	bus_init(&device->bus, &ops, wiring, idle);
	snprintf(device->bus.name, sizeof(device->bus.name), "%s address 0x%02x", wiring->device,
		 wiring->address);
	bus_record_device(&device->bus, wiring->device);
	device->bus.hint = "check the wiring and Port=: OLEDs are at 0x3C or 0x3D, and lcdmuxd "
			   "--probe finds them";
	device->i2c = i2c;
	if (side_lines_open(&device->bus, wiring, failure)) {
		bus_close(&device->bus);
		return NULL;
	}
	return &device->bus;
}
