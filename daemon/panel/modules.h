/* The modules that Module= knows by name. The rows are static. */
#ifndef PANEL_MODULES_H
#define PANEL_MODULES_H

#include "panel/family.h"

/* A TFT that is made for a Raspberry Pi's header. These are the defaults of its keys. */
struct hat {
	const char *device;
	const char *data_command_line, *reset_line, *light_line; /* NULL if it lacks one */
	int spi_khz;
	int column_offset, row_offset;
	int rotation; /* that makes the picture upright; Rotate adds to it */
	bool inverts, is_bgr;
};

struct known_module {
	const struct panel_family *family;
	int width, height;	      /* as in Size= */
	struct appearance appearance; /* its name is the module's name */
	const struct hat *hat;	      /* or NULL */
};

/* Returns NULL past the last module. */
const struct known_module *known_module_at(int index);

#endif
