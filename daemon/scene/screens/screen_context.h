/*
 * What all the screens of one scene have in common: the display's size, the settings, the time, and
 * the request for a redraw. The scene owns it, and everything in the scene borrows it.
 */
#ifndef SCENE_SCREENS_SCREEN_CONTEXT_H
#define SCENE_SCREENS_SCREEN_CONTEXT_H

#include "scene/screens/redraw.h"
#include "scene/screens/settings.h"
#include "util/map.h"

struct screen_context {
	const struct scene_settings *settings;
	const struct time_source *time;

	/* These describe the scene's first display. A mirror may differ. */
	int columns, rows, cell_width;
	bool graphic;
	enum text_mode widget_text, message_text;
	nanos response_time;

	bool has_graphic_display; /* the first, or a mirror */

	uint64_t last_serial;	     /* counts up, to give screens and widgets unique numbers */
	struct map key_reservations; /* of all clients; maintained by keys.c */
	struct map triggers;	     /* by key name; maintained by triggers.c */
	struct redraw redraw;
	uint64_t lasting_changes; /* counts those that belong in the state file */
};

/* Records a change to anything that outlasts a restart, so that it is drawn and saved. */
static inline void context_note_lasting_change(struct screen_context *context)
{
	context->lasting_changes++;
	redraw_request(&context->redraw);
}

static inline nanos context_now(const struct screen_context *context)
{
	return time_now(context->time);
}

/* The length of a tick, the protocol's unit of time. */
static inline nanos context_tick(const struct screen_context *context)
{
	return context->settings->tick_micros * MICROSECOND;
}

#endif
