/*
 * The state of a pin-level model of a T6963C. Its datasheet gives no execution times, so this
 * assumes 5.4 µs for a byte, and 100 µs for every fourth command below 0x80. Its character ROM and
 * attributes are not modelled.
 */
#ifndef SIM_T6963_MODEL_H
#define SIM_T6963_MODEL_H

#include "sim/timing.h"

struct t6963_model {
	unsigned operand; /* the last two data bytes */
	unsigned pointer, text_home, text_area, graphic_home, graphic_area, glyph_home;
	unsigned mode, display, auto_mode;
	unsigned register_commands; /* counts the commands below 0x80 */
	nanos reset_at, started_at; /* when /RESET last fell, and when the chip runs again */
	nanos strobed_at, written_at, busy_until;
	uint64_t switch_offs;
	uint8_t ram[8192];
};

#endif
