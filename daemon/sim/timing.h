/*
 * What the controller models share: the history of the pins, and the counts of timing violations.
 */
#ifndef SIM_TIMING_H
#define SIM_TIMING_H

#include "bus/wiring.h"

/* The kinds of violation of a datasheet's rules. */
enum violation {
	VIOLATION_BUSY,	    /* a write while the chip is busy; it is lost */
	VIOLATION_POWER_UP, /* a write before the chip has started; it is lost too */
	VIOLATION_RESET,    /* a reset pulse that is too short to have an effect */
	VIOLATION_PULSE,
	VIOLATION_CYCLE,
	VIOLATION_SETUP,
	VIOLATION_HOLD,
	VIOLATION_CONTENTION, /* the host and the chip both drive the data lines */
	VIOLATION_KINDS,
};

struct pin_history {
	uint32_t before, levels; /* on either side of the change being handled */
	nanos now;
	/* When RS or RW, and when the data lines, last changed. That may be the current change. */
	nanos select_at, data_at;
	uint64_t violations[VIOLATION_KINDS];
	uint64_t writes, reads;
	uint64_t changes; /* counts changes to anything that can be seen */
	nanos changed_at;
};

/* Counts a violation of this kind if less than `min` has passed between `since` and now. */
static inline void timing_require(struct pin_history *pins, enum violation kind, nanos since,
				  nanos min)
{
	if (pins->now - since < min)
		pins->violations[kind]++;
}

static inline void timing_note_change(struct pin_history *pins)
{
	pins->changes++;
	pins->changed_at = pins->now;
}

/* Stores a byte in a controller's RAM, and records a change if the byte differs. */
static inline void timing_store(struct pin_history *pins, uint8_t *cell, unsigned value)
{
	if (*cell != value)
		timing_note_change(pins);
	*cell = (uint8_t)value;
}

#endif
