/* What a family's driver has to do. Failures collect in the bus, for the caller's bus_flush(). */
#ifndef PANEL_CONTROLLER_H
#define PANEL_CONTROLLER_H

#include "bus/bus.h"
#include "panel/spec.h"

/* The first member of each family's own struct, which is freed with free(). */
struct controller {
	const struct panel_spec *spec;
	struct bus *bus;
	uint64_t writes; /* bytes sent to the controller */
};

struct controller_ops {
	size_t size;

	/* The levels at which the controller ignores the bus. */
	uint32_t (*idle_levels)(const struct panel_spec *spec);

	/* Works from any state, and assumes nothing about the glass. Only the first start may blank
	 * it. */
	void (*start)(struct controller *controller, bool first);

	/* Sends what differs from the last picture. */
	void (*paint)(struct controller *controller, const struct picture *picture);

	/*
	 * Restores every mode and rewrites what is on show, none of which a healthy panel lets on.
	 * It goes in short steps from 0, so that a new picture need not wait; false after the last.
	 */
	bool (*heal)(struct controller *controller, int step);
};

/* How long to pause between looks at a busy controller, or -1 when it is time to give up. */
static inline nanos busy_poll_delay(int polls)
{
	if (polls > 600)
		return -1;
	return polls < 100 ? 0 : 20 * MICROSECOND;
}

#endif
