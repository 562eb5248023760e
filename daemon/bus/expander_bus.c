/*
 * The bus for a panel behind an I2C expander. Port values are queued and sent in bursts. Each takes
 * a known time on the wire, so a short wait is made by repeating the previous value.
 */
#include "bus/bus.h"
#include "bus/expander.h"
#include "bus/i2c.h"
#include "util/clock.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define QUEUE_SIZE 2048
#define ASSUMED_KHZ 400

/*
 * A wait longer than this is not padded. The transfer ends and the thread sleeps, which leaves the
 * I2C bus free for other devices.
 */
#define MAX_PADDING_TIME MILLISECOND

struct expander_bus {
	struct bus bus;
	struct i2c i2c;
	const struct expander *expander;
	int masks[SIGNAL_COUNT];
	uint32_t inverted;  /* the signals that are active low */
	nanos value_time;   /* the least time between two port values */
	nanos pending_wait; /* the wait that must follow the last queued value */
	nanos ready_at;	    /* the next transfer must not start before this */
	size_t queued;
	uint8_t queue[1 + QUEUE_SIZE]; /* byte 0 is room for the register address */
};

static unsigned port_for(const struct expander_bus *board, uint32_t levels)
{
	unsigned port = 0;

	for (uint32_t high = (levels ^ board->inverted) & board->bus.wired; high; high &= high - 1)
		port |= (unsigned)board->masks[__builtin_ctz(high)];
	return port;
}

static int send_queue(struct expander_bus *board)
{
	size_t prefix = board->expander->port_register == NO_REGISTER ? 0 : 1;
	size_t total = board->queued;

	board->queued = 0;
	if (total && board->ready_at > clock_now())
		clock_sleep_until(board->ready_at);
	for (size_t sent = 0; sent < total;) {
		size_t max = board->expander->supports_bursts ? board->i2c.max_length - prefix : 1;
		size_t count = total - sent < max ? total - sent : max;
		uint8_t *start = board->queue + 1 + sent - prefix;

		/*
		 * The register address overwrites the spare byte, or one that has been sent
		 * already.
		 */
		if (prefix)
			*start = (uint8_t)board->expander->port_register;
		if (i2c_write(&board->i2c, start, prefix + count))
			return -1;
		sent += count;
	}
	return 0;
}

static int expander_flush(struct bus *bus)
{
	struct expander_bus *board = (struct expander_bus *)bus;
	int result = send_queue(board);

	if (board->pending_wait)
		board->ready_at = later(board->ready_at, clock_now()) + board->pending_wait -
				  board->value_time;
	board->pending_wait = 0;
	return result;
}

static int enqueue(struct expander_bus *board, unsigned port)
{
	if (board->queued == QUEUE_SIZE && send_queue(board))
		return -1;
	board->queue[1 + board->queued++] = (uint8_t)port;
	return 0;
}

static int write_register(struct expander_bus *board, int reg, unsigned value)
{
	return i2c_write(&board->i2c, (const uint8_t[]){ (uint8_t)reg, (uint8_t)value }, 2);
}

static int expander_set(struct bus *bus, uint32_t levels)
{
	struct expander_bus *board = (struct expander_bus *)bus;
	unsigned before = port_for(board, bus->levels), port = port_for(board, levels);

	if (board->pending_wait > MAX_PADDING_TIME && expander_flush(bus))
		return -1;
	for (; board->pending_wait > board->value_time; board->pending_wait -= board->value_time)
		if (enqueue(board, before))
			return -1;
	board->pending_wait = 0;
	if ((before ^ port) >> 8 &&
	    write_register(board, board->expander->high_register, port >> 8))
		return -1;
	return enqueue(board, port);
}

static void expander_wait(struct bus *bus, nanos duration)
{
	((struct expander_bus *)bus)->pending_wait += duration;
}

static int write_registers(struct expander_bus *board, const struct register_write *writes,
			   int count)
{
	for (int i = 0; i < count; i++)
		if (write_register(board, writes[i].reg, writes[i].value))
			return -1;
	return 0;
}

static int expander_prepare(struct bus *bus)
{
	struct expander_bus *board = (struct expander_bus *)bus;
	const struct expander *expander = board->expander;

	/* After a failure, bus->levels may still have an enable line high. */
	bus->levels &= ~(PIN(EN) | PIN(EN2));
	unsigned port = port_for(board, bus->levels);

	board->queued = 0;
	if (write_registers(board, expander->modes, expander->mode_count) || enqueue(board, port) ||
	    send_queue(board))
		return -1;
	if (expander->high_register != NO_REGISTER &&
	    write_register(board, expander->high_register, port >> 8))
		return -1;
	return write_registers(board, expander->directions, expander->direction_count);
}

static int expander_read_buttons(struct bus *bus)
{
	struct expander_bus *board = (struct expander_bus *)bus;
	int reg = board->expander->button_register;
	int port = reg == NO_REGISTER ? 0xff : i2c_read(&board->i2c, reg);

	return port < 0 ? -1 : ~port & 0x1f;
}

static void expander_close(struct bus *bus)
{
	i2c_close(&((struct expander_bus *)bus)->i2c);
	free(bus);
}

/* The least time that one port value takes on the wire. */
static nanos min_value_time(const struct expander_bus *board, const struct wiring *wiring)
{
	int khz = wiring->khz ? wiring->khz : i2c_clock_khz(wiring->device);
	/*
	 * A byte takes nine clocks. Without bursts, each value is three bytes: the device address,
	 * the register and the value itself.
	 */
	int clocks = board->expander->supports_bursts ? 9 : 27;

	return clocks * MILLISECOND / (khz ? khz : ASSUMED_KHZ);
}

struct bus *expander_bus_open(const struct wiring *wiring, uint32_t idle, struct failure *failure)
{
	static const struct bus_ops ops = { .set = expander_set,
					    .wait = expander_wait,
					    .close = expander_close,
					    .flush = expander_flush,
					    .prepare = expander_prepare,
					    .read_buttons = expander_read_buttons };
	struct i2c i2c;

	if (i2c_connect(&i2c, wiring->device, wiring->address,
			wiring->expander->port_register != NO_REGISTER, failure))
		return NULL;

	struct expander_bus *board = alloc_zeroed(sizeof(*board));

	bus_init(&board->bus, &ops, wiring, idle);
	snprintf(board->bus.name, sizeof(board->bus.name), "%s address 0x%02x", wiring->device,
		 wiring->address);
	bus_record_device(&board->bus, wiring->device);
	board->bus.set_is_slow = true;
	board->bus.hint = "check the wiring and Port=: backpacks are usually at 0x27 or 0x3F, and "
			  "lcdmuxd --probe finds them";
	board->i2c = i2c;
	board->expander = wiring->expander;
	memcpy(board->masks, wiring->masks, sizeof(board->masks));
	board->inverted = wiring->light_active_low ? PIN(BL) : 0;
	board->value_time = min_value_time(board, wiring);
	return &board->bus;
}
