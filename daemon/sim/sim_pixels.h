/* A framebuffer in memory, which is drawn in the terminal. */
#ifndef SIM_SIM_PIXELS_H
#define SIM_SIM_PIXELS_H

#include "bus/bus.h"
#include "panel/spec.h"
#include "preview/preview.h"

#include <stdio.h>

/*
 * Each flush draws the pixels on `out` if they have changed. Borrows `out`. Never returns NULL.
 * Free the result with bus_close().
 */
struct bus *sim_pixels_open(const struct panel_spec *spec, const struct wiring *wiring,
			    const struct appearance *appearance, FILE *out);

#endif
