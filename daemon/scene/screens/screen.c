#include "scene/screens/screen.h"

#include "proto/number.h"
#include "scene/screens/client.h"
#include "widgets/types.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

const char *const priority_names[] = { "hidden", "background", "info", "foreground",
				       "alert",	 "input",      NULL };

const struct screen_source widget_source = { TURNS_AS_IN_LCDD, .has_heartbeat = true };

int priority_parse(const char *word)
{
	int number = number_leading(word);

	if (number <= 0)
		return name_index(priority_names, word);
	if (number <= 64)
		return PRIORITY_FOREGROUND;
	return number < 192 ? PRIORITY_INFO : PRIORITY_BACKGROUND;
}

static struct widget *widget_new(const char *id, const struct widget_type *type)
{
	struct widget *widget = alloc_zeroed(sizeof(*widget) + strlen(id) + 1);

	memcpy(widget->id, id, strlen(id) + 1);
	widget->id_length = (int)strlen(id);
	widget->type = type;
	TAILQ_INIT(&widget->children);
	return widget;
}

struct screen *screen_new(struct screen_context *context, struct client *client, const char *id)
{
	struct screen *screen = alloc_zeroed(sizeof(*screen) + strlen(id) + 1);

	memcpy(screen->id, id, strlen(id) + 1);
	screen->context = context;
	screen->client = client;
	screen->source = &widget_source;
	screen->root = widget_new("", &frame_widget);
	screen->serial = ++context->last_serial;
	screen->priority = PRIORITY_INFO;
	screen->width = context->columns;
	screen->timeout = NEVER;
	screen->heartbeat = client ? CHOICE_OPEN : CHOICE_OFF;
	screen->light.base = CHOICE_OPEN;
	screen->cursor_x = screen->cursor_y = 1;
	screen_set_extent(screen, context->rows, context->settings->wait_ticks);
	return screen;
}

static void remove_children(struct screen *screen, const struct widget *parent)
{
	for (struct widget *child = TAILQ_FIRST(&parent->children), *next; child; child = next) {
		next = TAILQ_NEXT(child, siblings);
		screen_remove_widget(screen, child);
	}
}

void screen_free(struct screen *screen)
{
	if (!screen)
		return;
	remove_children(screen, screen->root);
	drawable_unref(screen->root->drawable);
	free(screen->root);
	free(screen->name);
	free(screen);
}

/* What a layout shows changed before the redraw in which it is made, and is not batched twice. */
static nanos time_of_change(const struct screen *screen)
{
	return context_now(screen->context) - (screen->is_layout ? BATCH_TIME : 0);
}

void screen_mark_changed(struct screen *screen)
{
	screen->changed_at = time_of_change(screen);
	if (screen->is_current)
		redraw_request(&screen->context->redraw);
}

void screen_set_extent(struct screen *screen, int height, int duration)
{
	const struct screen_context *context = screen->context;

	assert(height > 0);
	screen->height = height;
	screen->duration = duration;
	screen_set_widget(screen, screen->root,
			  frame_widget_new(1, 1, context->columns, context->rows, height,
					   max_int(1, duration / height)),
			  0);
}

void screen_take_context_size(struct screen *screen)
{
	screen->width = screen->context->columns;
	screen_set_extent(screen, screen->context->rows, screen->duration);
}

struct widget *screen_find_widget(const struct screen *screen, const char *id)
{
	return MAP_GET(&screen->widgets, id, struct widget);
}

/* Adds the widget to its client's totals or, with a sign of -1, takes it off them. */
static void account_widget(const struct screen *screen, const struct widget *widget, int sign)
{
	struct client *client = screen->client;

	if (!client || widget == screen->root)
		return;
	client->widget_count += sign;
	client->text_bytes += sign * (widget->id_length + widget->cost);
	client->drawable_bytes += sign * (drawable_memory(widget->drawable) - widget->cost);
}

struct widget *screen_add_widget(struct screen *screen, struct widget *parent, const char *id,
				 const struct widget_type *type)
{
	struct widget *widget = widget_new(id, type), *older = screen_find_widget(screen, id);

	widget->parent = parent;
	widget->depth = parent->depth + 1;
	widget->set_at = time_of_change(screen);
	TAILQ_INSERT_TAIL(&parent->children, widget, siblings);
	if (older) {
		while (older->next_with_same_id)
			older = older->next_with_same_id;
		older->next_with_same_id = widget;
		widget->identity = ++screen->context->last_serial;
	} else {
		map_add(&screen->widgets, &widget->entry, widget->id);
		widget->identity = widget->entry.hash;
	}
	account_widget(screen, widget, 1);
	screen->layout_version++;
	screen_mark_changed(screen);
	return widget;
}

void screen_set_widget(struct screen *screen, struct widget *widget, struct drawable *drawable,
		       int cost)
{
	struct drawable *old = widget->drawable;
	bool same = drawable_equal(drawable, old);

	account_widget(screen, widget, -1);
	widget->cost = cost;
	widget->drawable = same ? old : drawable;
	account_widget(screen, widget, 1);
	if (same) {
		drawable_unref(drawable);
		return;
	}
	widget->set_at = time_of_change(screen);
	if (screen->is_current)
		redraw_request_for_widget(&screen->context->redraw, widget, old, drawable);
	else
		drawable_unref(old);
}

static void unlink_id(struct screen *screen, struct widget *widget)
{
	struct widget *older = screen_find_widget(screen, widget->id);

	if (older == widget) {
		map_remove(&screen->widgets, &widget->entry);
		if (widget->next_with_same_id)
			map_add(&screen->widgets, &widget->next_with_same_id->entry,
				widget->next_with_same_id->id);
		return;
	}
	while (older->next_with_same_id != widget)
		older = older->next_with_same_id;
	older->next_with_same_id = widget->next_with_same_id;
}

void screen_remove_widget(struct screen *screen, struct widget *widget)
{
	assert(widget != screen->root);
	remove_children(screen, widget);
	TAILQ_REMOVE(&widget->parent->children, widget, siblings);
	unlink_id(screen, widget);
	account_widget(screen, widget, -1);
	drawable_unref(widget->drawable);
	free(widget);
	screen->layout_version++;
	screen_mark_changed(screen);
}

struct widget *screen_next_widget(const struct widget *widget)
{
	if (!TAILQ_EMPTY(&widget->children))
		return TAILQ_FIRST(&widget->children);
	while (widget->parent && !TAILQ_NEXT(widget, siblings))
		widget = widget->parent;
	return widget->parent ? TAILQ_NEXT(widget, siblings) : NULL;
}

void screen_put(struct screen *screen, const char *id, struct drawable *drawable)
{
	struct widget *widget = screen_find_widget(screen, id);

	if (!widget)
		widget = screen_add_widget(screen, screen->root, id, NULL);
	screen_set_widget(screen, widget, drawable, 0);
}

void screen_put_text(struct screen *screen, const char *id, int x, int y, const char *text)
{
	struct text cells;

	text_decode(&cells, text, strlen(text), screen->context->widget_text);
	screen_put(screen, id, string_new(x, y, cells.codes, cells.length));
}

void screen_reset(struct screen *screen)
{
	remove_children(screen, screen->root);
	screen->serial = ++screen->context->last_serial;
	screen_mark_changed(screen);
}
