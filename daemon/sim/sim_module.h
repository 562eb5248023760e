/*
 * Simulates a whole module: its controllers and the glass that they drive. The caller owns the
 * struct and does any locking. The model follows no pointers in it, so it can be copied or shared
 * between processes.
 */
#ifndef SIM_SIM_MODULE_H
#define SIM_SIM_MODULE_H

#include "panel/rom.h"
#include "panel/spec.h"
#include "preview/preview.h"
#include "sim/hd44780_model.h"
#include "sim/oled_model.h"
#include "sim/t6963_model.h"
#include "sim/tft_model.h"

#define SLOWEST_KHZ 190

struct sim_module {
	struct panel_spec spec; /* its family pointer is never used */
	int model;		/* an index into the table of models */
	enum rom rom;
	int khz;	       /* the frequency of an HD44780's oscillator */
	uint32_t wired;	       /* the signals that the host drives; the others stay idle */
	bool has_unusual_rows; /* an OLED's alternate where most are in sequence, or the reverse */
	struct pin_history pins;
	struct hd44780_model hd44780[2];
	struct t6963_model t6963;
	struct oled_model oled;
	struct tft_model tft;
};

/* Chooses the model by the name of a family, which must have one. */
void module_choose_model(struct sim_module *module, const char *family);

/* Puts the controllers into their power-up state. Set spec, model, rom, khz and wired first. */
void module_power_on(struct sim_module *module, nanos now);

/* Applies new levels from the host. If data_driven is false, the host's data lines are inputs. */
void module_drive(struct sim_module *module, uint32_t levels, bool data_driven, nanos now);

/* Gives one transfer to a controller that takes bytes. */
void module_write(struct sim_module *module, const uint8_t *bytes, size_t count, nanos now);

/* The data lines as the host reads them. */
unsigned module_read_data(const struct sim_module *module, nanos now);

/* Simulates noise that makes the first controller latch what is on the bus. */
void module_stray_strobe(struct sim_module *module);

/* What a cell shows: a ROM character, or dots. Cells are counted row by row from 0. */
struct tile module_tile(const struct sim_module *module, int cell);

/* Fills in all of preview but its appearance. */
void module_preview(struct sim_module *module, struct preview *preview);

/* The total number of violations of the datasheet's rules, of all kinds. */
uint64_t module_violations(const struct sim_module *module);

#endif
