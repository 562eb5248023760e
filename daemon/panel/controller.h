/*
 * The interface that each family's driver implements. Its functions return no errors: the bus
 * records them, and the caller gets them from bus_flush(). In the daemon, they run on the writer
 * thread.
 */
#ifndef PANEL_CONTROLLER_H
#define PANEL_CONTROLLER_H

#include "bus/bus.h"
#include "panel/spec.h"

/*
 * The first member of each driver's own struct. The panel allocates that struct zeroed and frees
 * it.
 */
struct controller {
	const struct panel_spec *spec; /* borrowed */
	struct bus *bus;	       /* owned by the panel, which may replace it before a start */
	uint64_t writes;	       /* bytes sent to the controller */
	bool has_more_to_paint;	       /* see paint() */
};

struct controller_ops {
	size_t size; /* of the driver's own struct */

	/* The levels at which the controller ignores the bus. Optional if they are all low. */
	uint32_t (*idle_levels)(const struct panel_spec *spec);

	/*
	 * Initialises the controller from any state, and assumes nothing about what it shows.
	 * `first` is true until a start has succeeded. After that, the driver should not blank the
	 * panel, unless it takes a reset to recover the controller.
	 */
	void (*start)(struct controller *controller, bool first);

	/*
	 * Optional, for a controller that stays dark from its first start until its first paint.
	 * Sends a short part of the picture, so that a newer picture can take over between any two
	 * parts. Returns false, having sent nothing, once only paint() is left to do.
	 */
	bool (*preload)(struct controller *controller, const struct picture *picture);

	/*
	 * Sends what differs from the last picture. Keeps no pointer to the picture. If that could
	 * take long, it may send a part and set has_more_to_paint. It is then called again.
	 */
	void (*paint)(struct controller *controller, const struct picture *picture);

	/*
	 * Restores every mode and rewrites what is shown, without visible flicker. The work is
	 * split into short steps, numbered from 0, so that a new picture can be painted between any
	 * two. Returns false after the last step.
	 */
	bool (*heal)(struct controller *controller, int step);

	/* Optional: frees what the driver has allocated. It may never have been started. */
	void (*release)(struct controller *controller);
};

/* How long to pause between polls of a busy controller, or -1 when it is time to give up. */
static inline nanos busy_poll_delay(int polls)
{
	if (polls > 600)
		return -1;
	return polls < 100 ? 0 : 20 * MICROSECOND;
}

#endif
