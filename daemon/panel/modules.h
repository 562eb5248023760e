/* The modules that Module= knows by name. The rows are static. */
#ifndef PANEL_MODULES_H
#define PANEL_MODULES_H

#include "panel/family.h"

struct known_module {
	const struct panel_family *family;
	int width, height;	      /* as in Size= */
	struct appearance appearance; /* its name is the module's name */
};

/* Returns NULL past the last module. */
const struct known_module *known_module_at(int index);

#endif
