/* Bytes to a T6963C: after a status check where RD is wired, and by the clock where it is not. */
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
void t6963_command_with(struct controller *controller, unsigned command, int operand);
void t6963_write_ram(struct controller *controller, int address, const uint8_t *bytes, int count);

#endif
