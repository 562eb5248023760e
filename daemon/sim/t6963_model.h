/*
 * A T6963C at its pins. Its datasheet gives no execution times; this assumes 5.4 µs for a byte, and
 * 100 µs for every fourth command below 0x80. Its character ROM and attributes are not modelled.
 */
#ifndef SIM_T6963_MODEL_H
#define SIM_T6963_MODEL_H

#include "sim/timing.h"

struct t6963_model {
	unsigned operand; /* the last two data bytes */
	unsigned pointer, text_home, text_area, graphic_home, graphic_area, glyph_home;
	unsigned mode, display, auto_mode;
	unsigned register_commands;
	nanos reset_at, started_at; /* when /RESET last fell, and when the chip runs again */
	nanos strobed_at, written_at, busy_until;
	uint64_t switch_offs;
	uint8_t ram[8192];
};

/* The module resets itself at power-up. */
void t6963_model_power_on(struct t6963_model *chip, nanos now);
void t6963_model_drive(struct t6963_model *chip, struct pin_history *pins);

/* What the end of a write strobe does with these levels, as noise would cause it. */
void t6963_model_latch(struct t6963_model *chip, struct pin_history *pins, uint32_t levels);

/* What it puts on the data lines while RD is low. */
unsigned t6963_model_out(const struct t6963_model *chip, uint32_t levels, nanos now);

/* One cell's worth of dots in line y. */
unsigned t6963_model_dots(const struct t6963_model *chip, unsigned column, unsigned y);

#endif
