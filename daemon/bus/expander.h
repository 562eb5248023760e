/* I2C port expanders, and the boards that are built on them. */
#ifndef BUS_EXPANDER_H
#define BUS_EXPANDER_H

#include "bus/wiring.h"

#define NO_REGISTER (-1)

struct register_write {
	uint8_t reg, value;
};

struct expander {
	const char *name;
	/*
	 * The `modes` are written before the port's first value and the `directions` after it, so
	 * that no output starts at a wrong level.
	 */
	int mode_count, direction_count;
	struct register_write modes[4], directions[2];
	int port_register; /* for bits 0 to 7 of the masks */
	int high_register; /* for bits 8 to 15 */
	int button_register;
	bool supports_bursts; /* one transfer can carry many successive port values */
};

extern const struct expander pcf8574, pca9554, mcp23008, mcp23017;

/* A board: its expander, and which bits of the port each signal is wired to. */
struct backpack {
	const char *name;
	const struct expander *expander;
	int masks[SIGNAL_COUNT];
	bool light_active_low;
};

/* Returns a static record, or NULL past the last. The first is LCDd's default. */
const struct backpack *backpack_at(int index);

/* Returns the static record with this name, ignoring case, or NULL. */
const struct backpack *backpack_find(const char *name);

#endif
