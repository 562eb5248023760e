/*
 * Keeps one panel showing its picture. It starts the controller, paints, heals (rewrites the
 * controller's state in case noise has corrupted it), and reconnects after a failure.
 *
 * A panel has no lock. After writer_start(), only the writer thread may use it.
 */
#ifndef PANEL_PANEL_H
#define PANEL_PANEL_H

#include "bus/bus.h"
#include "panel/spec.h"

struct panel;

struct panel_status {
	bool online;
	bool needs_resize;	  /* the device has another geometry, so the panel has stopped */
	struct geometry geometry; /* the one that panel_spec_resize() needs */
	bool is_rgb565;		  /* the device keeps 16 bits of each colour */
	unsigned buttons;	  /* a bit for each pressed button of the board */
	uint64_t frames, writes, heals, errors;
};

/*
 * Opens the bus with these levels on its lines. The panel owns the result and closes it. On
 * failure, this sets failure and returns NULL. It is called again, on the writer thread, whenever
 * the bus has to be reopened.
 */
typedef struct bus *panel_open_fn(void *context, uint32_t idle_levels, struct failure *failure);

struct panel_setup {
	const char *name; /* of the config section, for the log */
	const struct panel_spec *spec;
	panel_open_fn *open;
	void *context; /* passed to open */
	bool has_buttons;
	bool may_come_late; /* so failing to open it again is what says that it has gone */
	bus_key_fn *on_key; /* needed only if the bus takes input */
	void *key_context;
};

/*
 * Copies setup, but borrows its name, spec and context, which must outlive the panel. Never returns
 * NULL. Free the result with panel_free(), or pass it to writer_start().
 */
struct panel *panel_new(const struct panel_setup *setup);
void panel_free(struct panel *panel); /* closes the bus; accepts NULL */

/*
 * Opens the bus at once, so that the caller can report a failure: this returns 0, or -1 with
 * failure set. If it fails or is never called, panel_work() keeps trying to open the bus, unless
 * the status says needs_resize.
 */
int panel_open(struct panel *panel, struct failure *failure);

/* A period of 0 turns healing off. */
void panel_set_heal_period(struct panel *panel, nanos period);

/* Copies the picture, for panel_work() to paint. */
void panel_show(struct panel *panel, const struct picture *picture);

/*
 * Does the most urgent piece of work, if any is due, and blocks for as long as the bus takes.
 * Returns when the next piece is due, or NEVER. Nothing is sent before the first picture.
 */
nanos panel_work(struct panel *panel, nanos now);

/* A descriptor to watch between calls of panel_work(), or -1. */
int panel_input_fd(const struct panel *panel);

/* Call when that is readable, and then call panel_work(). */
void panel_note_input(struct panel *panel);

/* Whether a picture has yet to be painted, and the panel is online to take it. */
bool panel_has_pending_picture(const struct panel *panel);

/* Whether only a part of the picture has been sent. Newer ones would keep it from finishing. */
bool panel_is_painting(const struct panel *panel);

/* The result points into the panel, and changes as the panel works. */
const struct panel_status *panel_status(const struct panel *panel);

#endif
