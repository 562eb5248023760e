/*
 * Register-level models of the four I2C expanders. The MCP23017's ports are bits 0-7 (A) and 8-15
 * (B).
 */
#include "tests/fake/board.h"

#include <string.h>

#define SEQUENTIAL_OFF 0x20

static const struct layout {
	int registers, ports;
	int direction, polarity, input,
		latch; /* of the first port; a direction bit of 1 is an input */
	int control;   /* IOCON, or -1 if the pointer never moves */
} layouts[] = {
	[CHIP_PCF8574] = { 2, 1, 1, 1, 0, 0, -1 }, /* no registers; its latch is at index 0 */
	[CHIP_PCA9554] = { 4, 1, 3, 2, 0, 1, -1 },
	[CHIP_MCP23008] = { 0x0b, 1, 0x00, 0x01, 0x09, 0x0a, 0x05 },
	[CHIP_MCP23017] = { 0x16, 2, 0x00, 0x02, 0x12, 0x14, 0x0a },
};

static int word_at(const struct board *board, int index)
{
	int word = board->registers[index];

	if (layouts[board->chip].ports == 2)
		word |= board->registers[index + 1] << 8;
	return word;
}

void expander_power_on(struct board *board)
{
	const struct layout *layout = &layouts[board->chip];

	memset(board->registers, 0, sizeof(board->registers));
	if (board->chip != CHIP_PCF8574)
		memset(board->registers + layout->direction, 0xff, (size_t)layout->ports);
	if (layout->control < 0)
		board->registers[layout->latch] = 0xff;
	if (board->chip == CHIP_PCF8574)
		board->attachments[CONNECTOR_I2C].module.pins.levels |= PIN(RS) | PIN(RW) | PIN(EN);
	board->pointer = 0;
}

static void move_pointer(struct board *board)
{
	const struct layout *layout = &layouts[board->chip];

	if (layout->control >= 0 && !(board->registers[layout->control] & SEQUENTIAL_OFF))
		board->pointer = (board->pointer + 1) % layout->registers;
	else if (layout->ports == 2)
		board->pointer ^= 1;
}

void expander_write(struct board *board, bool first, uint8_t byte, nanos now)
{
	const struct layout *layout = &layouts[board->chip];
	int port = board->pointer - layout->input;

	if (first && board->chip != CHIP_PCF8574) {
		board->pointer = byte % layout->registers;
		return;
	}
	/* On the MCPs, writing a port writes its latch. */
	if (layout->control >= 0 && port >= 0 && port < layout->ports)
		board->registers[layout->latch + port] = byte;
	else
		board->registers[board->pointer] = byte;
	board_drive(board, CONNECTOR_I2C, word_at(board, layout->latch),
		    ~word_at(board, layout->direction), now);
	move_pointer(board);
}

uint8_t expander_read(struct board *board)
{
	const struct layout *layout = &layouts[board->chip];
	int port = board->pointer - layout->input, inputs = word_at(board, layout->direction);
	int pins = (word_at(board, layout->latch) & ~inputs) | (~(int)board->buttons & inputs);
	int value;

	if (port >= 0 && port < layout->ports)
		value = pins >> 8 * port ^ board->registers[layout->polarity + port];
	else
		value = board->registers[board->pointer];
	move_pointer(board);
	return (uint8_t)value;
}
