/*
 * The GPIO lines beside a bus that carries bytes or pixels: a panel's light and reset pin, and on
 * SPI its D/C pin, which is SIGNAL_RS. The functions return 0 or -1.
 */
#ifndef BUS_SIDE_LINES_H
#define BUS_SIDE_LINES_H

#include "bus/bus.h"

/* Claims the lines that are wired, if any, at the bus's levels. bus_close() releases them. */
int side_lines_open(struct bus *bus, const struct wiring *wiring, struct failure *failure);

/* The `set` and `wait` of such a bus. `set` leaves D/C alone. */
int side_lines_set(struct bus *bus, uint32_t levels);
void side_lines_wait(struct bus *bus, nanos duration);

/* Sets D/C for the next transfer. */
int side_lines_select(struct bus *bus, bool is_data);

#endif
