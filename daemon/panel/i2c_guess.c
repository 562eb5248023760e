#include "panel/i2c_guess.h"

#include "panel/hd44780/hd44780.h"
#include "panel/oled/oled.h"

/*
 * A panel cannot report its size. 16x2 is the commonest LCD, and a larger one that is taken for it
 * still shows everything.
 */
#define LCD(backpacks) &hd44780_family, "16x2", "Backpack", backpacks
#define BACKPACK LCD("common mjkdz lcm1602 lcdxio")
#define OLED &ssd1306_family, "128x64", "Controller", "ssd1306 sh1106 ssd1309 ssd1305"
#define EXPANDER "a port expander, or a backpack whose address pads are bridged"

static const struct i2c_guess guesses[] = {
	{ 0x3c, LIKELY_A_PANEL, "probably an OLED", OLED },
	{ 0x3d, LIKELY_A_PANEL, "probably an OLED", OLED },
	{ 0x27, A_PANEL_IF_ALONE, "an LCD's backpack, or a relay board", BACKPACK },
	{ 0x3f, A_PANEL_IF_ALONE, "an LCD's backpack, or a relay board", BACKPACK },
	{ 0x20, PERHAPS_A_PANEL,
	  "a port expander, a relay board, or an LCD's board such as Adafruit's",
	  LCD("adafruit piplate mjkdz common lcdxio") },
	{ 0x21, UNLIKELY_A_PANEL, EXPANDER, BACKPACK },
	{ 0x22, UNLIKELY_A_PANEL, EXPANDER, BACKPACK },
	{ 0x23, UNLIKELY_A_PANEL, "a light sensor, " EXPANDER, BACKPACK },
	{ 0x24, UNLIKELY_A_PANEL, EXPANDER, BACKPACK },
	{ 0x25, UNLIKELY_A_PANEL, EXPANDER, BACKPACK },
	{ 0x26, UNLIKELY_A_PANEL, EXPANDER, BACKPACK },
	{ 0x38, UNLIKELY_A_PANEL, "a humidity or touch sensor, " EXPANDER, BACKPACK },
	{ 0x39, UNLIKELY_A_PANEL, "a light sensor, " EXPANDER, BACKPACK },
	{ 0x3a, UNLIKELY_A_PANEL, EXPANDER, BACKPACK },
	{ 0x3b, UNLIKELY_A_PANEL, EXPANDER, BACKPACK },
	{ 0x3e, UNLIKELY_A_PANEL, "a Grove LCD, which lcdmux cannot drive, " EXPANDER, BACKPACK },
};

int i2c_guess_address_at(int index)
{
	return index < COUNT(guesses) ? guesses[index].address : 0;
}

/* The low bits of an OLED's status are in no datasheet, but differ on the chips that are known. */
static void read_oled_status(struct i2c_guess *guess, int status)
{
	int low_bits = status & 0x0f;

	if (low_bits >= 3 && low_bits <= 7) {
		guess->description = "probably an OLED; its status byte hints at an SSD1306";
	} else if (low_bits == 8) {
		guess->description = "probably an OLED; its status byte hints at an SH1106";
		guess->family = &sh1106_family;
		guess->values = "sh1106 ssd1306 ssd1309 ssd1305";
	}
}

struct i2c_guess i2c_guess(int address, int byte)
{
	int index = 0;

	while (index < COUNT(guesses) - 1 && guesses[index].address != address)
		index++;
	struct i2c_guess guess = guesses[index];

	if (guess.family->is_oled)
		read_oled_status(&guess, byte);
	return guess;
}
