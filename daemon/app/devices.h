/*
 * Opens the panels and the input devices, starts the panels' writer threads, and passes events from
 * those threads to the event loop. Call these functions on the event loop's thread.
 */
#ifndef APP_DEVICES_H
#define APP_DEVICES_H

#include "hub/hub.h"

struct devices;
struct event_base;

/* Everything is borrowed, and must outlive the devices. */
struct devices_setup {
	struct hub *hub;
	struct config *config; /* the hub's; a display takes on the size that its device reports */
	bool may_wait;	       /* for a device that may come late */
	/* Called when a scene has got another size, so that its clients have the wrong one. */
	void (*on_resize)(void *context, struct scene *scene);
	void *context;
};

/*
 * Claims every GPIO line and opens every device, but sends nothing to the panels. As in LCDd, a
 * display that cannot be opened is only logged, as long as another one opens or is waited for.
 * Free the result with devices_close(). Returns NULL and sets failure on failure.
 */
struct devices *devices_open(struct event_base *base, const struct devices_setup *setup,
			     struct failure *failure);

/* Starts a writer thread for each display. Call it once. */
void devices_start(struct devices *devices);

/*
 * Returns true, and logs an error, if a writer thread is still in a bus operation that began before
 * the given time. Call it only after devices_start().
 */
bool devices_are_stuck(const struct devices *devices, nanos since);

/*
 * Closes the inputs, waits for each writer thread to send its last picture, and frees devices.
 * Returns false if a thread is still running at the deadline. That thread still uses devices and
 * the config, so the caller must then exit without freeing anything more.
 */
bool devices_close(struct devices *devices, nanos deadline);

#endif
