/* What the controller models share: the pins' history, and the count of broken rules. */
#ifndef SIM_TIMING_H
#define SIM_TIMING_H

#include "bus/wiring.h"

enum breach {
	BREACH_BUSY,	 /* the write is lost */
	BREACH_POWER_UP, /* a write before the chip has started; it is lost too */
	BREACH_RESET,	 /* a reset pulse that is too short to have an effect */
	BREACH_PULSE,
	BREACH_CYCLE,
	BREACH_SETUP,
	BREACH_HOLD,
	BREACH_CONTENTION,
	BREACH_KINDS,
};

struct pin_history {
	uint32_t before, levels; /* on either side of the change being handled */
	nanos now;
	nanos select_at, data_at; /* the last changes of RS or RW, and of data; this one counts */
	uint64_t breaches[BREACH_KINDS];
	uint64_t writes, reads;
	uint64_t changes; /* to anything that can be seen */
	nanos changed_at;
};

static inline void timing_require(struct pin_history *pins, enum breach kind, nanos since,
				  nanos min)
{
	if (pins->now - since < min)
		pins->breaches[kind]++;
}

static inline void timing_note_change(struct pin_history *pins)
{
	pins->changes++;
	pins->changed_at = pins->now;
}

static inline void timing_store(struct pin_history *pins, uint8_t *cell, unsigned value)
{
	if (*cell != value)
		timing_note_change(pins);
	*cell = (uint8_t)value;
}

#endif
