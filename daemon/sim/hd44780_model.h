/* The state of a pin-level model of an HD44780, which checks the datasheet's timing for 3.3 V. */
#ifndef SIM_HD44780_MODEL_H
#define SIM_HD44780_MODEL_H

#include "sim/timing.h"

struct hd44780_model {
	int khz;     /* of its oscillator */
	bool ks0073; /* has that clone's extended instructions */

	bool ws0010, pt6314;
	bool graphic_mode, supply_off; /* a WS0010's; either leaves no text to be seen */
	int zero_nibbles;	       /* in a row, which a WS0010 counts */
	unsigned low_bits;	       /* of Function Set: a WS0010's font, or a PT6314's dimming */

	bool is_8_bit; /* in 8-bit mode */
	bool mid_byte; /* in 4-bit mode, one nibble of a byte has been transferred */
	bool two_lines, on, cursor, extension, four_lines;
	bool in_cgram, decrement, shift_on_write;
	unsigned high_nibble;	     /* the first half of the byte being written */
	unsigned out;		     /* what the chip drives onto the data lines during a read */
	int counter, shift;	     /* the address counter and the display shift */
	int instructions;	     /* since power-up; stops after the two that take longer */
	nanos started_at;	     /* when its power-up time ends */
	nanos rose_at, fell_at;	     /* the last edges of E */
	nanos busy_until, flag_lead; /* the busy flag clears flag_lead before the chip is ready */
	uint64_t homes, clears, switch_offs;
	nanos cell_changed_at[128];
	nanos min_cell_gap; /* between two changes of the same cell */
	uint8_t ddram[128], cgram[64];
};

#endif
