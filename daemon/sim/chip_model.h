/*
 * The interface of a controller model. Each family has one static record, and a row in
 * sim_module.c. The functions keep all their state in the module that they are given.
 */
#ifndef SIM_CHIP_MODEL_H
#define SIM_CHIP_MODEL_H

#include "sim/sim_module.h"

struct chip_model {
	const char *family; /* the name in its struct panel_family */
	bool graphic;

	void (*power_on)(struct sim_module *module, nanos now);

	/* Handles the change of levels that module->pins describes. */
	void (*drive)(struct sim_module *module);

	/* Optional: what a controller drives onto the data lines, or -1 if none does. */
	int (*output)(const struct sim_module *module, nanos now);

	/* Makes the first controller latch what is on the bus, as noise on its strobe would. */
	void (*stray_strobe)(struct sim_module *module);

	/* For a controller on I2C or SPI: takes one transfer, as bus_write() has it. */
	void (*write)(struct sim_module *module, const uint8_t *bytes, size_t count);

	/* Optional: runs before a preview's cells are read, and may change the preview's light. */
	void (*prepare_preview)(struct sim_module *module, struct preview *preview);

	/* What the cell in this column and row shows, counting from 0. */
	struct tile (*tile)(const struct sim_module *module, int x, int y);
};

extern const struct chip_model hd44780_chip_model, t6963_chip_model, ssd1306_chip_model,
	ssd1309_chip_model, sh1106_chip_model, ssd1305_chip_model, st7789_chip_model,
	st7735_chip_model, ili9341_chip_model;

#endif
