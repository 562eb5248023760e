#include "panel/t6963/t6963_wire.h"

#include <errno.h>

/* Pin timings in nanoseconds. */
#define SELECT_SETUP 100
#define WRITE_PULSE 100
#define READ_ACCESS 200
#define HOLD 50

/*
 * The delays for when RD is not wired. They are estimates: the datasheet gives no execution times,
 * and says that a delay cannot replace the status check.
 */
#define UNPOLLED_BYTE_TIME (6 * MICROSECOND)
#define UNPOLLED_REGISTER_TIME (110 * MICROSECOND)

#define STATUS_READY 0x03
#define STATUS_AUTO_READ_READY 0x04
#define STATUS_AUTO_WRITE_READY 0x08
#define STATUS_FLOATING 0xff /* what pulled-up lines give when no panel drives them */

/* The mode that the controller should be in, which decides the status bits that mean ready. */
enum expect { EXPECT_NORMAL, EXPECT_AUTO, EXPECT_ANY };

static bool is_ready(unsigned status, enum expect expect)
{
	bool normal = (status & STATUS_READY) == STATUS_READY;

	if (status == STATUS_FLOATING)
		return false;
	if (expect == EXPECT_ANY)
		return normal || status & (STATUS_AUTO_READ_READY | STATUS_AUTO_WRITE_READY);
	return expect == EXPECT_AUTO ? status & STATUS_AUTO_WRITE_READY : normal;
}

/*
 * Polls the status until the controller is ready. The data lines then become outputs again, with
 * `byte` already on them.
 */
static void await_ready(struct bus *bus, enum expect expect, unsigned byte)
{
	uint32_t levels = (bus->levels & ~DATA_PINS) | PIN(RS) | byte;
	bool ready = false;

	bus_set_data_input(bus, true);
	bus_set(bus, levels);
	bus_wait(bus, SELECT_SETUP);
	for (int polls = 0; !ready && !bus->error && busy_poll_delay(polls) >= 0; polls++) {
		bus_set(bus, levels & ~PIN(RD));
		bus_wait(bus, READ_ACCESS);
		ready = is_ready(bus_read_data(bus), expect);
		bus_set(bus, levels);
		bus_wait(bus, HOLD + busy_poll_delay(polls));
	}
	bus_set_data_input(bus, false);
	if (!ready)
		bus_fail(bus, ETIMEDOUT);
}

static void write_byte(struct controller *controller, uint32_t cd_level, unsigned byte,
		       enum expect expect)
{
	struct bus *bus = controller->bus;
	uint32_t levels = (bus->levels & ~(DATA_PINS | PIN(RS))) | cd_level | byte;
	bool polls_status = bus->wired & PIN(RD);

	if (polls_status)
		await_ready(bus, expect, byte);
	bus_set(bus, levels);
	bus_wait(bus, SELECT_SETUP);
	bus_set(bus, levels & ~PIN(WR));
	bus_wait(bus, WRITE_PULSE);
	bus_set(bus, levels);
	if (polls_status)
		bus_wait(bus, HOLD);
	else if (cd_level && byte < T6_MODE)
		bus_wait(bus, UNPOLLED_REGISTER_TIME);
	else
		bus_wait(bus, UNPOLLED_BYTE_TIME);
	controller->writes++;
}

void t6963_reset(struct controller *controller)
{
	struct bus *bus = controller->bus;

	bus_set(bus, bus->levels & ~PIN(RESET));
	bus_wait(bus, MILLISECOND);
	bus_set(bus, bus->levels | PIN(RESET));
	bus_wait(bus, 6 * MILLISECOND);
}

void t6963_synchronise(struct controller *controller)
{
	struct bus *bus = controller->bus;

	/* A failed transfer may have left a strobe low. */
	bus_set(bus, bus->levels | PIN(WR) | PIN(RD));
	write_byte(controller, PIN(RS), T6_AUTO_END, EXPECT_ANY);
}

void t6963_command(struct controller *controller, unsigned command)
{
	write_byte(controller, PIN(RS), command, EXPECT_NORMAL);
}

void t6963_command_with(struct controller *controller, unsigned command, int operand)
{
	write_byte(controller, 0, (unsigned)operand & 0xff, EXPECT_NORMAL);
	write_byte(controller, 0, (unsigned)operand >> 8, EXPECT_NORMAL);
	t6963_command(controller, command);
}

void t6963_write_ram(struct controller *controller, int address, const uint8_t *bytes, int count)
{
	t6963_command_with(controller, T6_POINTER, address);
	t6963_command(controller, T6_AUTO_WRITE);
	for (int i = 0; i < count; i++)
		write_byte(controller, 0, bytes[i], EXPECT_AUTO);
	write_byte(controller, PIN(RS), T6_AUTO_END, EXPECT_AUTO);
}
