/* A whole module: its controllers and the glass that they drive. It holds no pointers, so it can be
 * shared. */
#ifndef SIM_SIM_MODULE_H
#define SIM_SIM_MODULE_H

#include "panel/rom.h"
#include "panel/spec.h"
#include "preview/preview.h"
#include "sim/hd44780_model.h"
#include "sim/t6963_model.h"

#define SLOWEST_KHZ 190

struct sim_module {
	struct panel_spec spec; /* its family is never looked at */
	int model;		/* an index into the table of models */
	enum rom rom;
	int khz;
	uint32_t wired; /* the others rest at their idle levels */
	struct pin_history pins;
	struct hd44780_model hd44780[2];
	struct t6963_model t6963;
};

/* By the name of a family, which must have a model. */
void module_choose_model(struct sim_module *module, const char *family);

/* Set spec, model, rom, khz and wired first. */
void module_power_on(struct sim_module *module, nanos now);

/* The host's pins took these levels. With data_driven false, its data lines are inputs. */
void module_drive(struct sim_module *module, uint32_t levels, bool data_driven, nanos now);

/* The data lines as the host reads them. */
unsigned module_sense(const struct sim_module *module, nanos now);

/* Noise makes the first controller latch what is on the bus. */
void module_stray_strobe(struct sim_module *module);

/* What a cell shows: a ROM character, or dots. */
struct tile module_tile(const struct sim_module *module, int cell);

/* Fills in all of preview but its appearance. */
void module_preview(const struct sim_module *module, struct preview *preview);

uint64_t module_breaches(const struct sim_module *module);

#endif
