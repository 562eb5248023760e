#include "bus/expander.h"

#include <strings.h>

const struct expander pcf8574 = {
	.name = "PCF8574",
	.port_register = NO_REGISTER,
	.high_register = NO_REGISTER,
	.button_register = NO_REGISTER,
	.supports_bursts = true,
};

const struct expander pca9554 = {
	.name = "PCA9554",
	.direction_count = 1,
	.directions = { { 0x03, 0x00 } }, /* all outputs */
	.port_register = 0x01,
	.high_register = NO_REGISTER,
	.button_register = NO_REGISTER,
	.supports_bursts = true,
};

const struct expander mcp23008 = {
	.name = "MCP23008",
	.mode_count = 1,
	.modes = { { 0x05, 0x20 } }, /* IOCON: do not increment the register address */
	.direction_count = 1,
	.directions = { { 0x00, 0x00 } }, /* IODIR: all outputs */
	.port_register = 0x09,
	.high_register = NO_REGISTER,
	.button_register = NO_REGISTER,
	.supports_bursts = true,
};

/*
 * Set up as on the Pi plate, with the panel on port B and buttons on A0 to A4. Its register address
 * changes after every byte, so each port value needs a transfer of its own.
 */
const struct expander mcp23017 = {
	.name = "MCP23017",
	.mode_count = 4,
	/*
	 * Clears IOCON at its address in each bank layout. Then the buttons get their normal
	 * polarity (IPOLA) and their pull-ups (GPPUA).
	 */
	.modes = { { 0x05, 0x00 }, { 0x0a, 0x00 }, { 0x02, 0x00 }, { 0x0c, 0x1f } },
	.direction_count = 2,
	.directions = { { 0x00, 0x1f }, { 0x01, 0x00 } },
	.port_register = 0x13,
	.high_register = 0x12,
	.button_register = 0x12,
};

#define MASKS(rs, rw, en, bl, d4, d5, d6, d7) \
	{ \
		[SIGNAL_D4] = (d4), (d5), (d6), (d7), [SIGNAL_RS] = (rs), [SIGNAL_RW] = (rw), \
		[SIGNAL_EN] = (en), [SIGNAL_BL] = (bl) \
	}

static const struct backpack backpacks[] = {
	{ "lcdproc", &pcf8574, MASKS(0x10, 0x20, 0x40, 0x80, 0x01, 0x02, 0x04, 0x08), true },
	{ "lcdxio", &pcf8574, MASKS(0x10, 0x20, 0x40, 0x80, 0x01, 0x02, 0x04, 0x08), true },
	{ "common", &pcf8574, MASKS(0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80), false },
	{ "ywrobot", &pcf8574, MASKS(0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80), false },
	{ "dfrobot", &pcf8574, MASKS(0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80), false },
	{ "sainsmart", &pcf8574, MASKS(0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80), false },
	{ "lcm1602", &pcf8574, MASKS(0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80), true },
	{ "mjkdz", &pcf8574, MASKS(0x40, 0x20, 0x10, 0x80, 0x01, 0x02, 0x04, 0x08), true },
	{ "gy", &pcf8574, MASKS(0x40, 0x20, 0x10, 0x80, 0x01, 0x02, 0x04, 0x08), true },
	{ "adafruit", &mcp23008, MASKS(0x02, 0, 0x04, 0x80, 0x08, 0x10, 0x20, 0x40), false },
	{ "piplate", &mcp23017, MASKS(0x80, 0x40, 0x20, 0xc001, 0x10, 0x08, 0x04, 0x02), true },
};

const struct backpack *backpack_at(int index)
{
	return index < COUNT(backpacks) ? &backpacks[index] : NULL;
}

const struct backpack *backpack_find(const char *name)
{
	for (int i = 0; i < COUNT(backpacks); i++)
		if (!strcasecmp(backpacks[i].name, name))
			return &backpacks[i];
	return NULL;
}
