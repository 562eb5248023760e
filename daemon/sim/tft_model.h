/* The state of a model of an ST7789, ST7735 or ILI9341, and of the glass that it drives. */
#ifndef SIM_TFT_MODEL_H
#define SIM_TFT_MODEL_H

#include "sim/timing.h"

#define TFT_MODEL_COLUMNS 240
#define TFT_MODEL_ROWS 320

struct sim_module;

/* How the glass is wired to the chip. Set it before the module is powered on. */
struct tft_model_glass {
	int width, height;
	int left, top; /* its place in the RAM */
	int inverts, is_bgr, is_mirrored;
};

struct tft_model {
	int chip; /* an index into the table in tft_model.c */
	struct tft_model_glass glass;
	bool awake, on, inverted, idle, partial;
	uint8_t address_mode, pixel_format; /* the arguments of commands 36 and 3A */
	int first[2], last[2], next[2];	    /* the window and the position in it, as x and y */
	uint8_t command, pending[4];	    /* and its arguments so far, or part of a pixel */
	int pending_count;
	nanos reset_at, ready_at, sleep_may_change_at;
	int64_t windows,
		blackouts; /* how often it got command 2C, and how often it was switched off */
	uint8_t ram[TFT_MODEL_ROWS][TFT_MODEL_COLUMNS][3];
};

/* The colour at (x, y) of the glass, as 0xRRGGBB. */
uint32_t tft_model_pixel(const struct sim_module *module, int x, int y);

#endif
