/*
 * Draws one display's view of a scene, and posts the resulting picture to the display's writer. Use
 * it on the event loop's thread only.
 */
#ifndef HUB_DISPLAY_H
#define HUB_DISPLAY_H

#include "config/config.h"
#include "panel/fit.h"
#include "panel/writer.h"
#include "scene/pacing/cell_pacer.h"
#include "scene/scene.h"
#include "scene/view.h"

struct display {
	const struct display_config *config;
	struct scene *scene;
	struct view *view;
	struct writer *writer; /* NULL unless the caller has started one, which the caller owns */

	uint64_t last_view_serial; /* view_serial() at the last frame, to detect a screen switch */
	bool force_post;	   /* draw and post the next picture even if it is unchanged */
	nanos held_until;	   /* when the cell pacer can release a held widget, or NEVER */
	nanos created_at;
	struct delivery delivery;
	struct fit fit;
	struct typeface *typeface; /* NULL unless it is graphic */
	struct last_change image_change;
	char *snapshot;		 /* report_snapshot()'s cached result, freed at each draw */
	struct cell_pacer cells; /* holds the frame that picture was made from */
	struct picture picture;	 /* the last one posted */
};

/* Borrows config and scene until display_free(), which frees the result. */
struct display *display_new(const struct display_config *config, struct scene *scene);

/* The caller must first finish the writer, and set that field to NULL. Does not accept NULL. */
void display_free(struct display *display);

/*
 * Applies the config to the display and, unless it is a mirror, to its scene. Call once the scene
 * has all its displays, and again whenever the config changes.
 */
void display_configure(struct display *display);

/*
 * Takes on the size that the spec now has, and so does the scene unless this is a mirror. The
 * display must have no writer. Configure all of the scene's displays afterwards.
 */
void display_resize(struct display *display);

/*
 * Draws the display if necessary, and returns whether there is a new picture. Call after
 * scene_advance(). If the display needs another call before *due, sets *due to that time.
 */
bool display_advance(struct display *display, nanos *due);

/*
 * Creates a panel for this display, without opening it. The panel borrows the display's config.
 * on_key is called on the writer's thread.
 * Free it with panel_free(), or pass ownership to writer_start().
 */
struct panel *display_make_panel(const struct display *display, bus_key_fn *on_key, void *context);

/* Returns the writer's status, or all zeroes if there is no writer. */
struct panel_status display_status(const struct display *display);

#endif
