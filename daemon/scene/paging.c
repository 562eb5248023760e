#include "scene/paging.h"

#include "scene/layout/layout.h"
#include "scene/scene.h"

#include <limits.h>

#define LAST_SHEET INT_MAX

/* A message in cells has a widget that turns its sheets. Other layouts do that themselves. */
static int count_sheets(const struct layout *layout)
{
	int count = max_int(1, layout->sheets.count);

	for (const struct widget *widget = layout->screen->root; widget;
	     widget = screen_next_widget(widget))
		if (widget->drawable && widget->drawable->type->count_sheets)
			count = max_int(count,
					widget->drawable->type->count_sheets(widget->drawable));
	return count;
}

static void ask_for_sheet(struct layout *layout, int sheet)
{
	int count = count_sheets(layout);

	layout->sheets.current = clamp_int(sheet, 0, count - 1);
	layout->sheets.is_asked_for = count > 1;
}

/* Returns false, and turns nothing, if the first display has no further sheet in that direction. */
static bool turn_within_screen(struct scene *scene, int step)
{
	struct layout *layout = TAILQ_FIRST(&scene->layouts);
	int sheet = layout->sheets.current + step;

	if (sheet < 0 || sheet >= count_sheets(layout))
		return false;
	TAILQ_FOREACH(layout, &scene->layouts, link)
		ask_for_sheet(layout, layout->sheets.current + step);
	return true;
}

/* Keys may come faster than redraws. Returns false for a screen that has no layout. */
static bool update_layouts(struct scene *scene)
{
	scene_update_current(scene);
	return scene->schedule.current->source->lay_out;
}

void paging_step(struct scene *scene, bool forward)
{
	struct layout *layout;

	if (!update_layouts(scene) || !turn_within_screen(scene, forward ? 1 : -1)) {
		turns_browse(&scene->turns, forward);
		if (!update_layouts(scene))
			return;
		TAILQ_FOREACH(layout, &scene->layouts, link)
			ask_for_sheet(layout, forward ? 0 : LAST_SHEET);
	}
	layout = TAILQ_FIRST(&scene->layouts);
	turns_continue_at(&scene->turns, layout->sheets.current, count_sheets(layout));
}
