/* The state of a model of an SSD1305, SSD1306, SSD1309 or SH1106. */
#ifndef SIM_OLED_MODEL_H
#define SIM_OLED_MODEL_H

#include "sim/timing.h"

struct sim_module;

struct oled_model {
	int chip; /* an index into the table in oled_model.c */
	uint8_t ram[8][132];
	uint8_t arguments[256][2]; /* the first two that each command last had */
	uint8_t pending[8];	   /* a command, and those of its arguments that have come */
	int pending_count;
	nanos reset_at, ready_at; /* when its reset line fell, and when it takes bytes again */
	int page, column, start_line;
	bool on, inverted, all_lit, scrolling, columns_reversed, rows_reversed;
	int cell_offset; /* the column of the glass at which the cells seem to start */
};

/* Whether the dot at (x, y) of the glass glows. */
bool oled_model_dot(const struct sim_module *module, int x, int y);

#endif
