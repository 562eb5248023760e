/*
 * Sends bytes to a T6963C. If RD is wired, each byte waits for the status to show ready; otherwise
 * a fixed delay follows it. Errors are recorded in the bus.
 */
#ifndef PANEL_T6963_T6963_WIRE_H
#define PANEL_T6963_T6963_WIRE_H

#include "panel/controller.h"

#define T6_CG_OFFSET 0x22
#define T6_POINTER 0x24
#define T6_TEXT_HOME 0x40
#define T6_TEXT_AREA 0x41
#define T6_GRAPHIC_HOME 0x42
#define T6_GRAPHIC_AREA 0x43
#define T6_MODE 0x80
#define T6_MODE_GLYPHS_FROM_RAM 0x08
#define T6_DISPLAY 0x90
#define T6_DISPLAY_GRAPHIC 0x08
#define T6_DISPLAY_TEXT 0x04
#define T6_AUTO_WRITE 0xb0
#define T6_AUTO_END 0xb2

/* Pulses RESET, if it is wired. This blanks the panel. */
void t6963_reset(struct controller *controller);

/* Leaves auto mode, if the controller is in it. */
void t6963_synchronise(struct controller *controller);

void t6963_command(struct controller *controller, unsigned command);

/* Sends a 16-bit operand, low byte first, and then the command. */
void t6963_command_with(struct controller *controller, unsigned command, int operand);

/* Writes to consecutive addresses, in auto mode. */
void t6963_write_ram(struct controller *controller, int address, const uint8_t *bytes, int count);

#endif
