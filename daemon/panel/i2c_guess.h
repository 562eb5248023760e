/* Guesses what a device on an I2C bus is, from its address and from one byte that was read. */
#ifndef PANEL_I2C_GUESS_H
#define PANEL_I2C_GUESS_H

#include "panel/family.h"

enum likelihood {
	UNLIKELY_A_PANEL,
	PERHAPS_A_PANEL,
	A_PANEL_IF_ALONE, /* if nothing else answers */
	LIKELY_A_PANEL,
};

/* The strings are static. */
struct i2c_guess {
	int address;
	enum likelihood likelihood;
	const char *description;

	/*
	 * If it is a panel: its likeliest controller and size, and a key's values to try in turn.
	 */
	const struct panel_family *family;
	const char *size, *key, *values;
};

/* The addresses at which a panel can be, the likeliest first. Returns 0 past the last. */
int i2c_guess_address_at(int index);

/* address is one of those. */
struct i2c_guess i2c_guess(int address, int byte);

#endif
