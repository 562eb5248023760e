/* One display, from its view of a scene to the picture in its writer's mailbox. */
#ifndef HUB_DISPLAY_H
#define HUB_DISPLAY_H

#include "config/config.h"
#include "panel/fit.h"
#include "panel/writer.h"
#include "scene/pacing/cell_pacer.h"
#include "scene/scene.h"

struct display {
	const struct display_config *config;
	struct scene *scene;
	struct view *view;
	struct writer *writer; /* NULL until the owner starts one */

	uint64_t last_view_serial; /* the view's, at the last frame */
	bool force_post;
	nanos held_until; /* when the cell pacer can let a widget go that it holds, or NEVER */
	struct delivery delivery;
	struct fit fit;
	char *snapshot;		 /* report.c's JSON, kept until the picture changes */
	struct cell_pacer cells; /* has the frame that the picture was made from */
	struct picture picture;
};

/* Borrows both arguments. */
struct display *display_new(const struct display_config *config, struct scene *scene);
void display_free(struct display *display);

/* Call once the scene has all its displays, and after the config changes. */
void display_configure(struct display *display);

/* Call after scene_advance(). Lowers *due, and returns whether the picture has changed. */
bool display_advance(struct display *display, nanos *due);

/* A panel for this display, not yet opened. It borrows the display's config. */
struct panel *display_make_panel(const struct display *display);

struct panel_status display_status(const struct display *display);

#endif
