#include "hub/hub.h"

#include "hub/screenshot.h"

#include <assert.h>
#include <stdlib.h>
#include <strings.h>

#define THROTTLE_FACTOR 4 /* so drawing takes at most a fifth of the loop's time */

static const struct budgets unused_budgets = {
	.clients = { .limit = 16 * MIB, .guaranteed = 16384 },
	.replies = { .limit = 4 * MIB, .guaranteed = 16384 },
	.messages = { .limit = 2 * MIB, .guaranteed = 256 },
	.values = { .limit = 4 * MIB, .guaranteed = 768 },
	.owned_values = { .limit = 2 * MIB, .guaranteed = 768 },
	.requests = { .limit = 8 * MIB, .guaranteed = 8192 },
	.responses = { .limit = 4 * MIB, .guaranteed = 8192 },
	.uploads = { .limit = 16 * MIB },
	.json = { .limit = 12 * MIB },
};

static struct scene *add_scene(struct hub *hub, const struct display_config *display,
			       const struct hub_callbacks *callbacks)
{
	struct scene_setup setup = { .name = display->name,
				     .settings = &hub->config->scene,
				     .time = &hub->time,
				     .message_budget = &hub->budgets.messages,
				     .value_budget = &hub->budgets.values,
				     .owned_value_budget = &hub->budgets.owned_values,
				     .history = &hub->history,
				     .columns = display->spec.columns,
				     .rows = display->spec.rows,
				     .cell_width = display->spec.cell_width,
				     .graphic = display->spec.family->graphic,
				     .on_due_changed = callbacks->on_due_changed,
				     .context = callbacks->context };

	return hub->scenes[hub->scene_count++] = scene_new(&setup);
}

struct hub *hub_new(const struct config *config, const struct hub_callbacks *callbacks)
{
	struct hub *hub = alloc_zeroed(sizeof(*hub));

	assert(callbacks->read_clock && callbacks->read_calendar);
	assert(config->display_count >= 1 && config->display_count <= MAX_DISPLAYS);
	assert(!config->displays[0].is_mirror);
	hub->config = config;
	hub->budgets = unused_budgets;
	hub->time = (struct time_source){ callbacks->read_clock, callbacks->read_calendar,
					  callbacks->context };
	hub->history.time = &hub->time;
	TAILQ_INIT(&hub->uploads);
	TAILQ_INIT(&hub->readers.waiting);
	hub->started_at = hub_now(hub);
	for (int i = 0; i < config->display_count; i++) {
		const struct display_config *display = &config->displays[i];
		struct scene *scene =
			display->is_mirror ? hub->scenes[0] : add_scene(hub, display, callbacks);

		scene->only_plain_text = display->spec.family->bus == BUS_TEXT &&
					 (!display->is_mirror || scene->only_plain_text);
		hub->displays[hub->display_count++] = display_new(display, scene);
	}
	hub_configure(hub);
	return hub;
}

void hub_free(struct hub *hub)
{
	if (!hub)
		return;
	for (int i = 0; i < hub->display_count; i++)
		display_free(hub->displays[i]);
	for (int i = 0; i < hub->scene_count; i++)
		scene_free(hub->scenes[i]);
	history_clear(&hub->history);
	shared_report_discard(hub->status);
	screenshots_clear(hub);
	for (int i = 0; i < SAVED_FILE_COUNT; i++)
		free(hub->save_errors[i]);
	free(hub);
}

void hub_configure(struct hub *hub)
{
	for (int i = 0; i < hub->scene_count; i++)
		scene_apply_settings(hub->scenes[i]);
	for (int i = 0; i < hub->display_count; i++)
		display_configure(hub->displays[i]);
	hub_note_change(hub);
}

void hub_note_clock_set(struct hub *hub)
{
	hub_note_change(hub);
	history_note_clock_set(&hub->history);
	for (int i = 0; i < hub->scene_count; i++)
		pages_review(&hub->scenes[i]->pages);
	for (int i = 0; i < hub->display_count; i++)
		backlight_note_clock_set(view_backlight(hub->displays[i]->view));
}

void hub_notify(struct hub *hub, struct display *display)
{
	struct observer *observer;

	hub_note_change(hub);
	if (display)
		screenshots_drop_stale(hub);
	LIST_FOREACH(observer, &hub->observers, link)
		observer->notify(observer, display);
}

static void advance_scene(struct hub *hub, struct scene *scene)
{
	nanos due = scene_advance(scene);

	for (int i = 0; i < hub->display_count; i++)
		if (hub->displays[i]->scene == scene && display_advance(hub->displays[i], &due))
			hub_notify(hub, hub->displays[i]);
	scene_set_due(scene, due);
	hub_notify(hub, NULL);
}

nanos hub_due(const struct hub *hub)
{
	nanos due = NEVER;

	for (int i = 0; i < hub->scene_count; i++)
		due = earlier(due, scene_due(hub->scenes[i]));
	return later(due, hub->throttled_until);
}

void hub_throttle(struct hub *hub, nanos now, nanos cost)
{
	hub->throttled_until = now + THROTTLE_FACTOR * cost;
}

void hub_advance(struct hub *hub, nanos now)
{
	time_freeze(&hub->time, now);
	for (int i = 0; i < hub->scene_count; i++)
		if (scene_due(hub->scenes[i]) <= now)
			advance_scene(hub, hub->scenes[i]);
	time_thaw(&hub->time);
}

void hub_set_save_error(struct hub *hub, enum saved_file file, const char *error)
{
	free(hub->save_errors[file]);
	hub->save_errors[file] = error ? alloc_string(error) : NULL;
	hub_notify(hub, NULL);
}

const char *hub_save_error(const struct hub *hub)
{
	for (int i = 0; i < SAVED_FILE_COUNT; i++)
		if (hub->save_errors[i])
			return hub->save_errors[i];
	return NULL;
}

struct hub_totals hub_totals(const struct hub *hub)
{
	struct hub_totals totals = { 0 };
	const struct page *page;

	for (int i = 0; i < hub->scene_count; i++) {
		totals.clients += hub->scenes[i]->client_count;
		totals.screens += hub->scenes[i]->screen_count;
		totals.messages += hub->scenes[i]->messages.by_id.count;
		TAILQ_FOREACH(page, &hub->scenes[i]->pages.list, link) {
			totals.pages++;
			totals.values += page->by_label.count;
		}
	}
	return totals;
}

struct alert_counts hub_count_alerts(const struct hub *hub)
{
	struct alert_counts counts = { 0 };

	for (int i = 0; i < hub->scene_count; i++)
		alerts_count(&hub->scenes[i]->incidents, &counts);
	return counts;
}

struct display *hub_find_display(const struct hub *hub, const char *name, struct failure *failure)
{
	for (int i = 0; i < hub->display_count; i++)
		if (!strcasecmp(hub->displays[i]->config->name, name))
			return hub->displays[i];

	failure_set(failure, "display \"%.40s\" is unknown; there is", name);
	for (int i = 0; i < hub->display_count; i++)
		string_append(failure->text, sizeof(failure->text), "%s %s", i ? "," : "",
			      hub->displays[i]->config->name);
	return NULL;
}
