/* The T6963C: graphic panels of up to 240x128 dots, on an 8-bit parallel bus. */
#ifndef PANEL_T6963_T6963_H
#define PANEL_T6963_T6963_H

#include "panel/family.h"

extern const struct panel_family t6963_family;

/* The driver, for t6963_family. */
extern const struct controller_ops t6963_ops;

#endif
