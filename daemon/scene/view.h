/*
 * A view is what one display shows of a scene, paced to that panel's response time. Each mirror has
 * a view of its own.
 */
#ifndef SCENE_VIEW_H
#define SCENE_VIEW_H

#include "render/frame.h"
#include "scene/backlight.h"
#include "scene/layout/metrics.h"
#include "scene/pacing/delivery.h"

struct image;
struct scene;
struct view;

/* Borrows scene, which must outlive the view. Free the result with view_free(). */
struct view *view_new(struct scene *scene);
void view_free(struct view *view); /* accepts NULL */

/* Copies *metrics. Call it before the first scene_advance(). */
void view_configure(struct view *view, const struct metrics *metrics, nanos response_time);

/* The view owns the result. */
struct backlight *view_backlight(struct view *view);

/*
 * Takes the changes that are due from the current screen. Call it after scene_advance(), with the
 * time at which any cell last changed on the glass. Lowers *due to the time of the next change, and
 * returns whether the picture may have changed.
 */
bool view_advance(struct view *view, const struct delivery *delivery, nanos last_change_at,
		  nanos *due);

/* Returns a number that changes whenever the view switches screens. */
uint64_t view_serial(const struct view *view);

/* Draws the view into frame, which must be blank. */
void view_draw(const struct view *view, struct frame *frame);

/*
 * Whether the glass gets what view_paint() adds to an image. The cells are then only for reports.
 */
bool view_is_typeset(const struct view *view);
void view_paint(const struct view *view, struct image *image);

#endif
