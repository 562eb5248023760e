/*
 * Sends bytes to an HD44780, on four or eight data lines. `enable` selects the chip, and is PIN(EN)
 * or PIN(EN2). Errors are recorded in the bus.
 */
#ifndef PANEL_HD44780_HD44780_WIRE_H
#define PANEL_HD44780_HD44780_WIRE_H

#include "panel/controller.h"

#define HD_CLEAR 0x01
#define HD_HOME 0x02
#define HD_ENTRY_MODE 0x04
#define HD_ENTRY_INCREMENT 0x02
#define HD_DISPLAY 0x08
#define HD_DISPLAY_ON 0x04
#define HD_WS0010_TEXT_MODE 0x13
#define HD_WS0010_SUPPLY_ON 0x04
#define HD_FUNCTION 0x20
#define HD_FUNCTION_8_BIT 0x10
#define HD_FUNCTION_2_LINES 0x08
#define HD_FUNCTION_EXTENSION 0x04 /* KS0073: the next instructions are extended ones */
#define HD_EXTENDED_4_LINES 0x09
#define HD_CGRAM_ADDRESS 0x40
#define HD_DDRAM_ADDRESS 0x80

/*
 * Finds the byte boundary and sets the bus width, from any state, even in mid-byte. On eight lines
 * that takes whole bytes, so `function` is the Function Set that leaves the chip as it should be.
 */
void hd44780_synchronise(struct controller *controller, uint32_t enable, unsigned function);

/* These send one byte, and then wait or poll until the chip has executed it. */
void hd44780_command(struct controller *controller, uint32_t enable, unsigned command);
void hd44780_data(struct controller *controller, uint32_t enable, unsigned byte);

static inline bool hd44780_is_8_bit(const struct controller *controller)
{
	return controller->bus->wired & PIN(D0);
}

#endif
