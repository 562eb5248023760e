/* Keeps one panel showing its picture: starts it, paints it, heals it, and finds it again when
 * lost. */
#ifndef PANEL_PANEL_H
#define PANEL_PANEL_H

#include "bus/bus.h"
#include "panel/spec.h"

struct panel;

struct panel_status {
	bool online;
	unsigned buttons;
	uint64_t frames, writes, heals, errors;
};

/* Opens the bus with these levels on its lines. NULL and problem on failure. */
typedef struct bus *panel_open_fn(void *context, uint32_t idle_levels, struct problem *problem);

struct panel_setup {
	const char *name;
	const struct panel_spec *spec;
	panel_open_fn *open;
	void *context;
	bool has_buttons;
};

/* Borrows what setup points to. */
struct panel *panel_new(const struct panel_setup *setup);
void panel_free(struct panel *panel); /* accepts NULL */

/* Opens the bus now, so that the caller sees why it fails. Otherwise panel_work() keeps trying. */
int panel_open(struct panel *panel, struct problem *problem);

/* 0 turns healing off. */
void panel_set_heal_period(struct panel *panel, nanos period);
void panel_show(struct panel *panel, const struct picture *picture);

/*
 * Does the most urgent piece of work, if any is due, and returns when the next is. Nothing is sent
 * before the first picture.
 */
nanos panel_work(struct panel *panel, nanos now);

/* Whether a picture waits that the panel is fit to take. */
bool panel_has_pending_picture(const struct panel *panel);

const struct panel_status *panel_status(const struct panel *panel);

#endif
