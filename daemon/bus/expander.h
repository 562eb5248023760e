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
	/* Written before and after the port's first value, so that no output starts at a wrong
	 * level. */
	int mode_count, direction_count;
	struct register_write modes[3], directions[3];
	int port_register; /* for bits 0 to 7 of the masks */
	int high_register; /* for bits 8 to 15 */
	int button_register;
	bool supports_bursts; /* one transfer can set the port many times */
};

extern const struct expander pcf8574, pca9554, mcp23008, mcp23017;

struct backpack {
	const char *name;
	const struct expander *expander;
	int masks[SIGNAL_COUNT];
	bool light_active_low;
};

/* NULL past the last. The first is LCDd's default. */
const struct backpack *backpack_at(int index);
const struct backpack *backpack_find(const char *name);

#endif
