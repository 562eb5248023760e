#include "scene/view.h"

#include "scene/layout/layout.h"
#include "scene/pacing/delivery.h"
#include "scene/pacing/pacer.h"
#include "scene/scene.h"
#include "scene/typeset/composer.h"
#include "widgets/types.h"

#include <stdlib.h>
#include <string.h>

struct view {
	struct scene *scene;
	nanos response_time;
	enum tone tone;	 /* of the screen that the pacer holds */
	bool is_typeset; /* and whether that is made of figures */
	struct layout layout;
	struct pacer pacer;
	uint64_t serial;	    /* of the screen that the pacer holds */
	nanos switch_pending_since; /* when another screen became current, or NEVER */

	/* What is drawn over every screen: the cursor, the heartbeat and the last key's label. */
	struct screen *overlay;
	struct pacer overlay_pacer;
	struct backlight backlight;
};

struct view *view_new(struct scene *scene)
{
	struct view *view = alloc_zeroed(sizeof(*view));

	view->scene = scene;
	view->switch_pending_since = NEVER;
	backlight_init(&view->backlight, scene);
	view->overlay = screen_new(&scene->context, NULL, "overlay");
	layout_init(&view->layout, &scene->context);
	TAILQ_INSERT_TAIL(&scene->layouts, &view->layout, link);
	return view;
}

void view_free(struct view *view)
{
	if (!view)
		return;
	pacer_clear(&view->pacer);
	pacer_clear(&view->overlay_pacer);
	screen_free(view->overlay);
	TAILQ_REMOVE(&view->scene->layouts, &view->layout, link);
	layout_clear(&view->layout);
	free(view);
}

void view_configure(struct view *view, const struct metrics *metrics, nanos response_time)
{
	layout_set_metrics(&view->layout, metrics);
	screen_take_context_size(view->overlay);
	view->response_time = response_time;
	redraw_request(&view->scene->context.redraw);
}

struct backlight *view_backlight(struct view *view)
{
	return &view->backlight;
}

static bool shows_heartbeat(const struct scene *scene, const struct screen *screen)
{
	if (!screen->source->has_heartbeat || scene->shutting_down)
		return false;
	if (scene->options.heartbeat != CHOICE_OPEN)
		return scene->options.heartbeat != CHOICE_OFF;
	return screen->heartbeat != CHOICE_OFF;
}

static void update_overlay(struct view *view, const struct screen *screen)
{
	const struct scene *scene = view->scene;
	struct drawable *cursor = NULL, *heartbeat = NULL;
	const char *key_label = "";

	if (screen->cursor != CURSOR_OFF && !view->is_typeset)
		cursor = cursor_new(screen->cursor_x, screen->cursor_y,
				    screen->cursor != CURSOR_UNDER);
	if (shows_heartbeat(scene, screen) && !view->is_typeset)
		heartbeat = heartbeat_new(scene->context.columns);
	if (context_now(&scene->context) < scene->key_label_until)
		key_label = scene->key_label;

	screen_put(view->overlay, "cursor", cursor);
	screen_put(view->overlay, "heartbeat", heartbeat);
	if (*key_label)
		screen_put_text(view->overlay, "key label",
				max_int(1, scene->context.columns + 1 - (int)strlen(key_label)),
				scene->context.rows, key_label);
	else
		screen_put(view->overlay, "key label", NULL);
	if (view->layout.metrics.typeface)
		screen_put(view->overlay, "badge",
			   *key_label && view->is_typeset
				   ? composer_badge_new(&view->layout,
							key_label + strspn(key_label, "| "))
				   : NULL);
}

/*
 * Notes that a switch of screens is pending, and returns the earliest time for it. The switch waits
 * until the response time has passed for every cell. It also waits for the client to draw the new
 * screen, but for no longer than MAX_BUILD_TIME.
 */
static nanos plan_switch(struct view *view, nanos last_change_at)
{
	const struct scene *scene = view->scene;

	if (scene->shutting_down)
		return LONG_AGO;
	view->switch_pending_since =
		earlier(view->switch_pending_since, context_now(&scene->context));
	return later(last_change_at + view->response_time,
		     earlier(schedule_ready_at(&scene->schedule),
			     view->switch_pending_since + MAX_BUILD_TIME));
}

/* A client has laid its screen out for the first display. */
static struct area area_for(const struct view *view, const struct screen *screen)
{
	const struct screen_context *context = &view->scene->context;
	const struct metrics *own = &view->layout.metrics;
	bool is_laid_out = layout_stands_in_for(&view->layout, screen);

	return (struct area){ .right = is_laid_out ? own->columns : context->columns,
			      .bottom = is_laid_out ? own->rows : context->rows,
			      .cell_width = context->cell_width,
			      .title_speed = view->scene->options.title_speed };
}

static enum tone tone_of(const struct screen *screen)
{
	return screen->source->tone ? screen->source->tone(screen) : TONE_NORMAL;
}

bool view_advance(struct view *view, const struct delivery *delivery, nanos last_change_at,
		  nanos *due)
{
	const struct scene *scene = view->scene;
	const struct screen *current = scene->schedule.current;
	bool is_laid_out = layout_stands_in_for(&view->layout, current);
	const struct screen *screen = is_laid_out ? view->layout.screen : current;
	struct pacer_input input = {
		.now = context_now(&scene->context),
		.response_time = view->response_time,
		.tick = context_tick(&scene->context),
		.delivery = delivery,
		.animations_restart = screen->is_fallback,
		.area = area_for(view, current),
		.sheets = &view->layout.sheets,
	};
	bool changed = screen->serial != view->serial;

	pacer_note_delivery(&view->pacer, &input);
	pacer_note_delivery(&view->overlay_pacer, &input);
	if (changed && plan_switch(view, last_change_at) > context_now(&scene->context)) {
		*due = earlier(*due, plan_switch(view, last_change_at));
		return false;
	}
	*due = earlier(*due, schedule_note_on_glass(&view->scene->schedule));
	view->switch_pending_since = NEVER;
	view->is_typeset = is_laid_out && view->layout.is_typeset;
	update_overlay(view, current);
	if (changed) {
		view->serial = screen->serial;
		pacer_switch_screen(&view->pacer, screen, &input);
		pacer_switch_screen(&view->overlay_pacer, view->overlay, &input);
	}
	changed |= view->tone != tone_of(current);
	view->tone = tone_of(current);
	changed |= pacer_update(&view->pacer, screen, &input, due);
	changed |= pacer_update(&view->overlay_pacer, view->overlay, &input, due);
	changed |= backlight_update(&view->backlight, due);
	return changed;
}

uint64_t view_serial(const struct view *view)
{
	return view->serial;
}

void view_draw(const struct view *view, struct frame *frame)
{
	frame->backlight = view->backlight.is_on;
	frame->tone = view->tone;
	pacer_draw(&view->pacer, frame);
	pacer_draw(&view->overlay_pacer, frame);
}

bool view_is_typeset(const struct view *view)
{
	return view->is_typeset;
}

void view_paint(const struct view *view, struct image *image)
{
	pacer_paint(&view->pacer, image);
	pacer_paint(&view->overlay_pacer, image);
}
