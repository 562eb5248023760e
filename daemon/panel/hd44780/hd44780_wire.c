#include "panel/hd44780/hd44780_wire.h"

#include "panel/hd44780/hd44780.h"

#include <errno.h>

/*
 * Pin timings in nanoseconds, for 3.3 V. The high and low times of E add up to the 1200 ns cycle of
 * the ST7066U clones.
 */
#define ADDRESS_SETUP 60
#define ENABLE_HIGH 500
#define ENABLE_LOW 700

/* Execution times with the oscillator at its slowest, 190 kHz. */
#define COMMAND_TIME (56 * MICROSECOND)
#define DATA_TIME (62 * MICROSECOND)
#define HOME_TIME (2180 * MICROSECOND)

#define WS0010_HOME_TIME (6200 * MICROSECOND)
#define WS0010_MODE_TIME (500 * MICROSECOND)
#define WS0010_SYNC_NIBBLES 5

/*
 * The busy flag cannot be read before the bus width is set, so these waits are long enough for an
 * oscillator as slow as about 100 kHz.
 */
#define SYNC_FIRST_TIME (4100 * MICROSECOND)
#define SYNC_TIME (120 * MICROSECOND)

/* The address counter moves this long after the busy flag clears. */
#define ADDRESS_UPDATE (10 * MICROSECOND)

#define BUSY_FLAG 0x80

/*
 * Pulses E with these pins set. For a read, returns the data lines as they were while E was high.
 */
static unsigned strobe(struct bus *bus, uint32_t enable, uint32_t pins)
{
	uint32_t levels = (bus->levels & PIN(BL)) | pins;
	unsigned data = 0;

	/* Data need only be steady when E falls, so an expander can send it as E rises. */
	if (!bus->set_is_slow || (bus->levels ^ levels) & (PIN(RS) | PIN(RW))) {
		bus_set(bus, levels);
		bus_wait(bus, ADDRESS_SETUP);
	}
	bus_set(bus, levels | enable);
	bus_wait(bus, ENABLE_HIGH);
	if (pins & PIN(RW))
		data = bus_read_data(bus);
	bus_set(bus, levels);
	bus_wait(bus, ENABLE_LOW);
	return data;
}

static void await_idle(struct controller *controller, uint32_t enable)
{
	struct bus *bus = controller->bus;
	uint32_t reading = PIN(RW) | (bus->levels & DATA_PINS);
	bool busy = true;

	bus_set_data_input(bus, true);
	for (int polls = 0; busy && busy_poll_delay(polls) >= 0; polls++) {
		bus_wait(bus, busy_poll_delay(polls));
		busy = strobe(bus, enable, reading) & BUSY_FLAG;
		if (!hd44780_is_8_bit(controller))
			strobe(bus, enable, reading);
	}
	bus_set(bus, bus->levels & ~PIN(RW));
	bus_wait(bus, ADDRESS_UPDATE);
	bus_set_data_input(bus, false);
	if (busy)
		bus_fail(bus, ETIMEDOUT);
}

static void write_byte(struct controller *controller, uint32_t enable, uint32_t rs_level,
		       unsigned byte, nanos duration)
{
	struct bus *bus = controller->bus;

	if (hd44780_is_8_bit(controller)) {
		strobe(bus, enable, rs_level | byte);
	} else {
		strobe(bus, enable, rs_level | (byte & 0xf0));
		strobe(bus, enable, rs_level | (byte & 0x0f) << 4);
	}
	controller->writes++;
	if (controller->spec->busy_flag)
		await_idle(controller, enable);
	else
		bus_wait(bus, duration);
}

static nanos command_time(const struct controller *controller, unsigned command)
{
	bool is_ws0010 = hd44780_settings(controller->spec)->is_ws0010;

	if (command < HD_ENTRY_MODE)
		return is_ws0010 ? WS0010_HOME_TIME : HOME_TIME;
	if ((command & ~HD_WS0010_SUPPLY_ON) == HD_WS0010_TEXT_MODE)
		return WS0010_MODE_TIME;
	return COMMAND_TIME;
}

void hd44780_command(struct controller *controller, uint32_t enable, unsigned command)
{
	write_byte(controller, enable, 0, command, command_time(controller, command));
}

void hd44780_data(struct controller *controller, uint32_t enable, unsigned byte)
{
	write_byte(controller, enable, PIN(RS), byte, DATA_TIME);
}

/*
 * A WS0010 on a 4-bit bus starts again after five zero nibbles. The last wait allows for a chip
 * that was in step already, and takes the final two nibbles for Return Home.
 */
static void synchronise_ws0010(struct bus *bus, uint32_t enable)
{
	for (int i = 0; i < WS0010_SYNC_NIBBLES; i++) {
		strobe(bus, enable, 0);
		bus_wait(bus, SYNC_TIME);
	}
	strobe(bus, enable, HD_FUNCTION);
	bus_wait(bus, WS0010_HOME_TIME);
}

/*
 * Sending "function set, 8 bits" three times puts the chip into 8-bit mode from any state. The
 * first may complete a byte of which the chip already had one nibble. At worst that byte is Return
 * Home, which is why the first wait is longer.
 */
void hd44780_synchronise(struct controller *controller, uint32_t enable, unsigned function)
{
	struct bus *bus = controller->bus;
	bool is_8_bit = hd44780_is_8_bit(controller);

	/* A failed transfer may have left the data lines as inputs. */
	if (controller->spec->busy_flag) {
		bus_set(bus, bus->levels & ~(PIN(EN) | PIN(EN2) | PIN(RW)));
		bus_set_data_input(bus, false);
	}
	if (hd44780_settings(controller->spec)->is_ws0010) {
		if (!is_8_bit)
			synchronise_ws0010(bus, enable);
		return;
	}
	for (int i = 0; i < 3; i++) {
		strobe(bus, enable, is_8_bit ? function : HD_FUNCTION | HD_FUNCTION_8_BIT);
		bus_wait(bus, i ? SYNC_TIME : SYNC_FIRST_TIME);
	}
	if (!is_8_bit) {
		strobe(bus, enable, HD_FUNCTION);
		bus_wait(bus, SYNC_TIME);
	}
}
