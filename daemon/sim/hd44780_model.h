/* An HD44780 at its pins, with the datasheet's limits for 3.3 V. */
#ifndef SIM_HD44780_MODEL_H
#define SIM_HD44780_MODEL_H

#include "sim/timing.h"

struct hd44780_model {
	int khz;     /* of its oscillator */
	bool ks0073; /* has that clone's extended instructions */

	bool wide, half_done, two_lines, on, cursor, extension, four_lines;
	bool in_cgram, decrement, shift_on_write;
	unsigned high_nibble, out;
	int counter, shift;
	int instructions; /* since power-up, counted only as far as they are special */
	nanos started_at, rose_at, fell_at;
	nanos busy_until, flag_lead; /* the busy flag clears flag_lead before the chip is ready */
	uint64_t clears, switch_offs;
	nanos cell_changed_at[128];
	nanos min_cell_gap; /* between two changes of the same cell */
	uint8_t ddram[128], cgram[64];
};

#endif
