/* One display's paced picture of a scene. Mirrors each have their own, at their own pace. */
#ifndef SCENE_VIEW_H
#define SCENE_VIEW_H

#include "render/frame.h"
#include "scene/pacing/delivery.h"

struct scene;
struct view;

/* Borrows scene, which must outlive the result. */
struct view *view_new(struct scene *scene);
void view_free(struct view *view); /* accepts NULL */

/* backlight_timeout may be NEVER. */
void view_configure(struct view *view, nanos response_time, nanos backlight_timeout);

/*
 * Call after scene_advance(), with the time at which any cell last changed on the glass. Lowers
 * *due, and returns whether the picture may have changed.
 */
bool view_advance(struct view *view, const struct delivery *delivery, nanos last_change_at,
		  nanos *due);

/* Changes with every switch of screens. */
uint64_t view_serial(const struct view *view);

/* Onto a blank frame. */
void view_draw(const struct view *view, struct frame *frame);

#endif
